import type { ItemRef } from '../../app/kinds';
import { DraftNotices } from '../../changes/drafts/DraftNotice';
import { ItemHistory } from '../../changes/history/HistoryDrawer';
import { readItem } from '../../changes/history/revisions';
import { notifyFailure } from '../../ui/notify';
import { Button, Group } from '@mantine/core';
import { IconArrowForwardUp, IconFileImport, IconHistory, IconPencil, IconTrash } from '@tabler/icons-react';
import { type ReactNode, useState } from 'react';
import { api, type Schemas, send } from '../../app/api/client';
import { useCan } from '../../app/shell/me';
import { AddButton } from '../../ui/AddButton';
import { Aside, DataTable } from '../../ui/DataTable';
import { Empty } from '../../ui/Empty';
import { FilterBar, NoMatch } from '../../ui/FilterBar';
import { ItemLink } from '../../ui/Item';
import { Loaded } from '../../ui/Loaded';
import { DraftPill, Pill } from '../../ui/Pill';
import { RowButton } from '../../ui/RowButton';
import { Screen } from '../../ui/Screen';
import { SearchBox } from '../../ui/SearchBox';
import { ShowMore } from '../../ui/ShowMore';
import { useParam } from '../../ui/use-address';
import { useList } from '../../ui/use-list';
import { ImportDialog } from './ImportDialog';
import { DeleteRedirectDialog, RedirectDialog } from './redirect-dialogs';

type Redirect = Schemas['Redirect'];
type Task =
  | { kind: 'import' }
  | { kind: 'edit'; redirect?: Redirect; isDraft?: boolean }
  | { kind: 'history' | 'delete'; redirect: Redirect };

const STATES = {
  active: ['good', 'In use', undefined],
  shadowed: ['plain', 'Not in use', 'A live page has this address'],
  waiting: ['warning', 'Not in use', 'Its page is not live'],
  draft: ['warning', 'Draft', undefined],
} as const;

export function RedirectsScreen(): ReactNode {
  const canEdit = useCan('editor');
  const [q, setQ] = useParam('q');
  const [task, setTask] = useState<Task>();
  const redirects = useList(['redirects', q], (paging) =>
    send(api.GET('/api/redirects', { params: { query: { ...paging, q: q ?? undefined } } })),
  );
  const close = (): void => setTask(undefined);
  const editDraft = (draft: ItemRef): Promise<void> =>
    readItem<Redirect>(draft, true).then(
      ({ resource }) => setTask({ kind: 'edit', redirect: resource, isDraft: true }),
      notifyFailure,
    );
  return (
    <Screen
      title="Redirects"
      lead="They send visitors from an old address to a new one. Moving a page makes one by itself."
      actions={
        canEdit && (
          <>
            <Button
              variant="default"
              leftSection={<IconFileImport size={16} aria-hidden />}
              onClick={() => setTask({ kind: 'import' })}
            >
              Import CSV
            </Button>
            <AddButton onClick={() => setTask({ kind: 'edit' })}>New redirect</AddButton>
          </>
        )
      }
    >
      <DraftNotices type="redirect" onEdit={editDraft} />
      <FilterBar>
        <SearchBox
          label="Search redirects"
          placeholder="Search old and new addresses"
          value={q}
          onSearch={setQ}
        />
      </FilterBar>
      <Loaded query={redirects}>
        {(all) =>
          all.length === 0 && q !== null ? (
            <NoMatch noun="redirect" />
          ) : all.length === 0 ? (
            <Empty icon={IconArrowForwardUp} title="No redirects yet">
              Add one for a short address, or import those of an earlier site.
            </Empty>
          ) : (
            <DataTable label="Redirects" columns={['From', 'To', 'Kind', 'Status', 'Actions']}>
              {all.map((redirect) => (
                <RedirectRow key={redirect.id} redirect={redirect} onTask={setTask} />
              ))}
            </DataTable>
          )
        }
      </Loaded>
      <ShowMore list={redirects} />
      {task?.kind === 'import' && <ImportDialog onClose={close} />}
      {task?.kind === 'edit' && <RedirectDialog {...task} onClose={close} />}
      {task?.kind === 'history' && (
        <ItemHistory
          item={{ type: 'redirect', id: task.redirect.id, name: task.redirect.from }}
          onClose={close}
        />
      )}
      {task?.kind === 'delete' && <DeleteRedirectDialog redirect={task.redirect} onClose={close} />}
    </Screen>
  );
}

function RedirectRow({ redirect, onTask }: { redirect: Redirect; onTask: (task: Task) => void }): ReactNode {
  const { from, to, page, permanent, automatic, inPlace, state, status } = redirect;
  const canEdit = useCan('editor');
  const [tone, label, reason] = STATES[status === 'draft' ? status : state];
  return (
    <tr>
      <td>
        {from}
        {status === 'changed' && <DraftPill status={status} />}
      </td>
      <td style={{ overflowWrap: 'anywhere' }}>
        {page === null ? (
          to
        ) : (
          <ItemLink item={{ type: 'page', id: page }} inline>
            {to}
          </ItemLink>
        )}
      </td>
      <td>
        {inPlace ? 'In place' : permanent ? 'Permanent' : 'Temporary'}
        {inPlace && <Aside>The page answers here</Aside>}
        {automatic && !inPlace && <Aside>{page === null ? 'From an import' : 'From a move'}</Aside>}
      </td>
      <td>
        <Pill tone={tone}>{label}</Pill>
        {reason !== undefined && <Aside>{reason}</Aside>}
      </td>
      <td>
        <Group gap={0} wrap="nowrap" justify="flex-end">
          <RowButton
            label={`History of ${from}`}
            icon={IconHistory}
            onClick={() => onTask({ kind: 'history', redirect })}
          />
          {canEdit && (
            <>
              <RowButton
                label={`Edit ${from}`}
                icon={IconPencil}
                onClick={() => onTask({ kind: 'edit', redirect })}
              />
              <RowButton
                label={`Delete ${from}`}
                icon={IconTrash}
                onClick={() => onTask({ kind: 'delete', redirect })}
              />
            </>
          )}
        </Group>
      </td>
    </tr>
  );
}
