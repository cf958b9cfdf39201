import { Button } from '@mantine/core';
import { IconRocket, IconX } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { api, send } from '../../app/api/client';
import { useCan } from '../../app/shell/me';
import { AddButton } from '../../ui/AddButton';
import { Aside, DataTable } from '../../ui/DataTable';
import { Empty } from '../../ui/Empty';
import { FilterBar, NoMatch, OneOrAll } from '../../ui/FilterBar';
import { ItemLink } from '../../ui/Item';
import { Loaded } from '../../ui/Loaded';
import { Screen } from '../../ui/Screen';
import { ShowMore } from '../../ui/ShowMore';
import { useParam } from '../../ui/use-address';
import { useList } from '../../ui/use-list';
import { When } from '../../ui/When';
import { contentsText } from './contents';
import { RELEASE_STATUSES, ReleasePill, type ReleaseStatus, timeOf } from './status';

const STATUSES = Object.entries(RELEASE_STATUSES).map(([value, [, label]]) => ({ value, label }));

export function ReleasesScreen(): ReactNode {
  const [asked, setStatus] = useParam('status');
  const [item, setItem] = useParam('item');
  const status = Object.keys(RELEASE_STATUSES).find((known): known is ReleaseStatus => known === asked);
  const list = useList(['releases', status, item], (paging) =>
    send(api.GET('/api/releases', { params: { query: { ...paging, status, item: item ?? undefined } } })),
  );
  return (
    <Screen
      title="Releases"
      lead="Every publish is a release: it goes live all at once, and can be rolled back."
      actions={useCan('editor') && <AddButton to="/releases/new">New release</AddButton>}
    >
      <FilterBar>
        <OneOrAll label="Status" choices={STATUSES} value={status} onChange={setStatus} />
        {item !== null && (
          <Button
            variant="default"
            size="xs"
            leftSection={<IconX size={14} aria-hidden />}
            onClick={() => setItem(null)}
          >
            Show releases of all items
          </Button>
        )}
      </FilterBar>
      <Loaded query={list}>
        {(releases) =>
          releases.length === 0 && (status !== undefined || item !== null) ? (
            <NoMatch noun="release" />
          ) : releases.length === 0 ? (
            <Empty icon={IconRocket} title="Nothing has been published yet">
              Gather several changes in a release to have them go live together, now or at a set time.
            </Empty>
          ) : (
            <DataTable label="Releases" columns={['Release', 'Status', 'When']}>
              {releases.map((release) => (
                <tr key={release.id}>
                  <td>
                    <ItemLink item={{ type: 'release', id: release.id }}>{release.name}</ItemLink>
                    <Aside>
                      {contentsText(release)} · {release.createdBy}
                    </Aside>
                  </td>
                  <td width={140}>
                    <ReleasePill release={release} />
                  </td>
                  <td width={190}>
                    <When time={timeOf(release)} />
                  </td>
                </tr>
              ))}
            </DataTable>
          )
        }
      </Loaded>
      <ShowMore list={list} />
    </Screen>
  );
}
