import { Button, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { Aside } from '../../ui/DataTable';
import { TextLink } from '../../ui/Item';
import { meets, useMe } from '../shell/me';
import type { Section } from '../shell/sections';
import classes from './overview.module.css';

export interface Step extends Pick<Section, 'role' | 'everySite'> {
  readonly title: string;
  readonly text: string;
  readonly action: string;
  readonly to: string;
}

const INVITE: Step = {
  title: 'Bring in the others',
  text: 'Editors write pages, and cannot break a layout.',
  action: 'Invite someone',
  to: '/users?new',
  role: 'administrator',
  everySite: true,
};

/** A way into a site, which ends with inviting others. The steps before `next` are done. */
export function Steps({ steps, next = 0 }: { steps: readonly Step[]; next?: number }): ReactNode {
  const me = useMe();
  return (
    <>
      <ol className={classes.steps}>
        {[...steps, INVITE].map(({ title, text, action, to, ...needed }, index) => (
          <li key={to} data-done={index < next || undefined}>
            <div>
              <Text size="sm" fw={600}>
                {title}
              </Text>
              <Aside>{text}</Aside>
            </div>
            {meets(me, needed) ? (
              <Button component={Link} to={to} size="xs" variant={index === next ? 'filled' : 'default'}>
                {action}
              </Button>
            ) : (
              <Aside>
                For {needed.role}s{needed.everySite === true && ' of every site'}
              </Aside>
            )}
          </li>
        ))}
      </ol>
      {meets(me, { role: 'designer' }) && (
        <Text size="sm" mt="md">
          Have a site already?{' '}
          <TextLink to="/imports" inline>
            Import a Web Forms site, or a folder of HTML pages
          </TextLink>
          .
        </Text>
      )}
    </>
  );
}
