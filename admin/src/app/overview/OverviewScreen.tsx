import { Stack } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { AddButton } from '../../ui/AddButton';
import { Loaded } from '../../ui/Loaded';
import { Screen } from '../../ui/Screen';
import { count } from '../../ui/words';
import { useCan } from '../shell/me';
import { useSite } from '../shell/site';
import { Activity } from './Activity';
import { FirstSteps } from './FirstSteps';
import { siteSizeQuery } from './site-size';
import { Drafts, Unplaced, WaitingReleases } from './waiting';
import { Welcome } from './Welcome';
import classes from './overview.module.css';

export function OverviewScreen(): ReactNode {
  const site = useSite();
  const isDesigner = useCan('designer');
  const size = useQuery(siteSizeQuery);
  const { pages = 0, layouts = 0, hasStarter = false } = size.data ?? {};
  const contents = pages === 0 ? 'no pages yet' : `${count(pages, 'page')} and ${count(layouts, 'layout')}`;
  return (
    <Screen
      title="Overview"
      lead={
        site === undefined || size.data === undefined ? '\u00a0' : `The site “${site.name}” has ${contents}.`
      }
      actions={useCan('editor') && pages > 0 && <AddButton to="/pages?new">New page</AddButton>}
    >
      <div className={classes.columns}>
        <Stack gap={36}>
          <Loaded query={size}>
            {() => (
              <>
                {pages === 0 && <FirstSteps hasLayout={layouts > 0} />}
                {pages > 0 && hasStarter && isDesigner && <Welcome />}
                {layouts > 0 && (
                  <>
                    <Drafts />
                    <WaitingReleases />
                    <Unplaced />
                  </>
                )}
              </>
            )}
          </Loaded>
        </Stack>
        <Activity />
      </div>
    </Screen>
  );
}
