import { OpenedNotice } from '../../changes/drafts/DraftNotice';
import { notifySaved, type Opened, useOpened } from '../../changes/drafts/use-opened';
import { HistoryButton, ItemHistory } from '../../changes/history/HistoryDrawer';
import { Refusal } from '../../changes/releases/Refusal';
import { asWarned, ScheduleWarning } from '../../changes/releases/ScheduledWork';
import { UsedByDialog } from '../../ui/UsedBy';
import { Group, Menu, Stack, Text, TextInput } from '@mantine/core';
import {
  IconArrowDown,
  IconArrowUp,
  IconIndentDecrease,
  IconIndentIncrease,
  IconListTree,
  IconX,
} from '@tabler/icons-react';
import { useMutation } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { useNavigate, useParams } from 'react-router';
import { api, problemOf, type Schemas, send } from '../../app/api/client';
import { namedVersionOf } from '../../app/api/versions';
import { useCan } from '../../app/shell/me';
import { ActionDialog } from '../../ui/ActionDialog';
import { AddButton } from '../../ui/AddButton';
import { Empty } from '../../ui/Empty';
import { useLeaveGuard } from '../../ui/leave-guard';
import { MoreActions } from '../../ui/MoreActions';
import { RowButton } from '../../ui/RowButton';
import { SaveBar } from '../../ui/SaveBar';
import { Screen } from '../../ui/Screen';
import { UnloadedScreen } from '../../ui/UnloadedScreen';
import { PageInput } from '../pages/PageInput';
import { movesOf, newRow, type Row, toItems, toRows } from './menu-rows';

const MOVES = [
  ['up', 'Move up', IconArrowUp],
  ['down', 'Move down', IconArrowDown],
  ['out', 'Move out a level', IconIndentDecrease],
  ['in', 'Put under the one above', IconIndentIncrease],
  ['remove', 'Remove', IconX],
] as const;

export function MenuScreen(): ReactNode {
  const { id = '' } = useParams();
  const menu = useOpened<Schemas['Menu']>({ type: 'menu', id });
  if (menu.data !== undefined) return <MenuEditor key={menu.data.key} opened={menu.data} />;
  return <UnloadedScreen noun="menu" query={menu} />;
}

function MenuEditor({ opened }: { opened: Opened<Schemas['Menu']> }): ReactNode {
  const { latest, isDraft } = opened;
  const navigate = useNavigate();
  const [canEdit, canDelete] = [useCan('editor'), useCan('designer')];
  const [saved, setSaved] = useState(() => ({ etag: latest.etag, rows: toRows(latest.resource.items) }));
  const [rows, setRows] = useState(saved.rows);
  const [dialog, setDialog] = useState<'history' | 'users' | 'delete'>();
  const { id, name } = latest.resource;

  const save = useMutation({
    mutationFn: (sent: { rows: Row[]; etag: string; asDraft: boolean }) =>
      opened.save({ items: toItems(sent.rows).items }, sent.etag, sent.asDraft),
    onSuccess({ resource, etag }, { asDraft }) {
      const stored = toRows(resource.items);
      setSaved({ etag, rows: stored });
      setRows(stored);
      notifySaved(asDraft, 'Saved. Visitors see the menu now.');
    },
  });
  const saveAs = (asDraft: boolean) => () => save.mutate({ rows, etag: saved.etag, asDraft });
  useLeaveGuard({
    hasUnsaved: () => rows !== saved.rows && dialog !== 'delete',
    warning: 'Your changes to the menu are not saved.',
  });

  const problem = save.error === null ? undefined : problemOf(save.error);
  const faulty =
    save.variables?.rows[
      toItems(save.variables.rows).fields.indexOf(problem?.field?.replace(/\.(?:url|label|page)$/, '') ?? '')
    ];
  const conflict =
    problem?.code !== 'version-conflict'
      ? undefined
      : {
          overwrite: () => save.mutate({ rows, etag: '*', asDraft: save.variables?.asDraft === true }),
          takeTheirs: () => void opened.reopen(save.variables?.asDraft),
        };
  return (
    <Screen
      title={name}
      lead="An item that leads to a page follows it when it moves, and is left out while it is not live."
      actions={
        <>
          <HistoryButton onClick={() => setDialog('history')} />
          <MoreActions>
            <Menu.Item onClick={() => setDialog('users')}>Used by</Menu.Item>
            {canDelete && (
              <Menu.Item c="var(--bad)" onClick={() => setDialog('delete')}>
                Delete
              </Menu.Item>
            )}
          </MoreActions>
        </>
      }
    >
      <OpenedNotice opened={opened} />
      <Stack
        gap="xs"
        component="fieldset"
        m={0}
        mb="md"
        p={0}
        bd={0}
        miw={0}
        aria-label="Items"
        inert={save.isPending}
      >
        {rows.length === 0 && (
          <Empty icon={IconListTree} title="No items yet">
            Each item is a link to a page or to any other address.
          </Empty>
        )}
        {rows.map((row, index) => (
          <ItemRow
            key={row.key}
            {...{ rows, index, row }}
            readOnly={!canEdit}
            error={row === faulty ? (problem?.errors?.[0]?.message ?? problem?.detail) : undefined}
            onChange={setRows}
          />
        ))}
        {canEdit && (
          <AddButton variant="default" w="fit-content" mt="xs" onClick={() => setRows([...rows, newRow()])}>
            Add an item
          </AddButton>
        )}
      </Stack>
      {canEdit && (
        <SaveBar
          hasChanges={rows !== saved.rows}
          isSaving={save.isPending}
          conflict={conflict}
          isFaultMarked={faulty !== undefined && rows.includes(faulty)}
          isDraft={isDraft}
          onSave={saveAs(isDraft)}
          onSaveDraft={opened.mayStartDraft ? saveAs(true) : undefined}
        >
          {faulty === undefined && <Refusal problem={problem} consent={opened.consent} />}
        </SaveBar>
      )}
      {dialog === 'history' && (
        <ItemHistory item={opened.item} onRestored={opened.reopen} onClose={() => setDialog(undefined)} />
      )}
      {dialog === 'users' && (
        <UsedByDialog item={{ type: 'menu', id }} name={name} onClose={() => setDialog(undefined)} />
      )}
      {dialog === 'delete' && (
        <ActionDialog
          title={`Delete the menu ${name}?`}
          action="Delete"
          isDangerous
          affects={{ type: 'menu', id }}
          leaves
          onSubmit={() =>
            send(
              api.DELETE('/api/menus/{name}', {
                params: { ...namedVersionOf(id, latest.etag), query: asWarned(latest.resource) },
              }),
            ).then(() => navigate('/menus'))
          }
          onClose={() => setDialog(undefined)}
        >
          <Text size="sm">
            Layouts that show it get an empty list at once. You can bring it back from the trash.
          </Text>
          <ScheduleWarning scheduled={latest.resource.scheduled} />
        </ActionDialog>
      )}
    </Screen>
  );
}

interface ItemRowProps {
  rows: Row[];
  index: number;
  row: Row;
  readOnly: boolean;
  error: string | undefined;
  onChange: (rows: Row[]) => void;
}

function ItemRow({ rows, index, row, readOnly, error, onChange }: ItemRowProps): ReactNode {
  const moves = movesOf(rows, index);
  const set = (changes: Partial<Row>): void => onChange(rows.with(index, { ...row, ...changes }));
  // Its labels serve as the headings of the columns.
  const isFirst = index === 0;
  const isTrashed = row.page !== undefined && row.address === '';
  const isBlank = !isTrashed && row.address === '' && row.label === '';
  return (
    <Group
      role="group"
      aria-label={`Item ${index + 1}, level ${row.depth + 1}`}
      gap="xs"
      align="flex-start"
      pl={28 * row.depth}
      mb={{ base: 'sm', sm: 0 }}
    >
      <PageInput
        aria-label="Link"
        label={isFirst && 'Link'}
        flex="3 1 200px"
        {...(isTrashed && { placeholder: 'A page in the trash' })}
        readOnly={readOnly}
        autoFocus={isBlank}
        openOnFocus={!isBlank}
        error={error !== undefined && isBlank ? 'Fill in this item, or remove it.' : error}
        errorProps={{ role: 'alert' }}
        value={row.address}
        onChange={(address) => set({ address, page: undefined })}
      />
      <TextInput
        aria-label="Label"
        label={isFirst && 'Label'}
        placeholder={row.address.startsWith('/') ? 'Label, if not the page’s own' : 'Label'}
        flex="1 1 160px"
        maxLength={200}
        readOnly={readOnly}
        value={row.label}
        onChange={({ target }) => set({ label: target.value })}
      />
      {!readOnly && (
        <Group gap={0} mt={isFirst ? 26 : 4} wrap="nowrap">
          {MOVES.map(([move, label, icon]) => {
            const moved = moves[move];
            return (
              <RowButton key={move} label={label} icon={icon} onClick={moved && (() => onChange(moved))} />
            );
          })}
        </Group>
      )}
    </Group>
  );
}
