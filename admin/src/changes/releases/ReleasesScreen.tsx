import { KINDS, pluralOf } from '../../app/kinds';
import { Button, NativeSelect } from '@mantine/core';
import { IconRocket, IconX } from '@tabler/icons-react';
import { type ReactNode, useState } from 'react';
import { api, type Schemas, send } from '../../app/api/client';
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
import { contentsText, inRuns } from './contents';
import { RELEASE_STATUSES, ReleasePill, type ReleaseStatus, type ReleaseSummary, timeOf } from './status';

const STATUSES = Object.entries(RELEASE_STATUSES).map(([value, [, label]]) => ({ value, label }));

const KIND_CHOICES = [
  { value: '', label: 'All kinds' },
  ...Object.keys(KINDS).map((value) => ({ value, label: pluralOf(value) })),
];

export function ReleasesScreen(): ReactNode {
  const [asked, setStatus] = useParam('status');
  const [item, setItem] = useParam('item');
  const [kind, setKind] = useParam('type');
  const type = Object.keys(KINDS).find((known) => known === kind) as
    Schemas['ReleaseItem']['type'] | undefined;
  const status = Object.keys(RELEASE_STATUSES).find((known): known is ReleaseStatus => known === asked);
  const list = useList(['releases', status, item, type], (paging) =>
    send(
      api.GET('/api/releases', { params: { query: { ...paging, status, item: item ?? undefined, type } } }),
    ),
  );
  return (
    <Screen
      title="Releases"
      lead="Every publish is a release: it goes live all at once, and can be rolled back."
      actions={useCan('editor') && <AddButton to="/releases/new">New release</AddButton>}
    >
      <FilterBar>
        <OneOrAll label="Status" choices={STATUSES} value={status} onChange={setStatus} />
        <NativeSelect
          aria-label="Kind of item"
          data={KIND_CHOICES}
          value={type ?? ''}
          onChange={({ target }) => setKind(target.value || null)}
        />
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
          releases.length === 0 && (status ?? type ?? item) !== null ? (
            <NoMatch noun="release" />
          ) : releases.length === 0 ? (
            <Empty icon={IconRocket} title="Nothing has been published yet">
              Gather several changes in a release to have them go live together, now or at a set time.
            </Empty>
          ) : (
            <DataTable label="Releases" columns={['Release', 'Status', 'When']}>
              {inRuns(releases).map((run) => (
                <Run key={run[0].id} releases={run} isOpen={item !== null} />
              ))}
            </DataTable>
          )
        }
      </Loaded>
      <ShowMore list={list} />
    </Screen>
  );
}

/** The newest of a run, and the rest on request. */
function Run({ releases, isOpen }: { releases: readonly ReleaseSummary[]; isOpen: boolean }): ReactNode {
  const [isAsked, setAsked] = useState(false);
  const isFolded = !isOpen && !isAsked && releases.length > 2;
  return releases.slice(0, isFolded ? 1 : undefined).map((release) => (
    <tr key={release.id}>
      <td>
        <ItemLink item={{ type: 'release', id: release.id }}>{release.name}</ItemLink>
        <Aside>
          {contentsText(release)} · {release.createdBy}
        </Aside>
        {isFolded && (
          <Button variant="default" size="compact-xs" mt={6} h={24} onClick={() => setAsked(true)}>
            Show {releases.length - 1} more like it
          </Button>
        )}
      </td>
      <td width={140}>
        <ReleasePill release={release} />
      </td>
      <td width={190}>
        <When time={timeOf(release)} />
      </td>
    </tr>
  ));
}
