import { Button, Group, Stack, Text, TextInput } from '@mantine/core';
import {
  IconArrowDown,
  IconArrowUp,
  IconIndentDecrease,
  IconIndentIncrease,
  IconListTree,
  IconPlus,
  IconX,
} from '@tabler/icons-react';
import { useMutation, useQuery } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { useNavigate, useParams } from 'react-router';
import { api, problemOf, type Schemas, send, sendTagged, type Tagged } from '../api/client';
import { PageInput } from '../pages/PageInput';
import { useCan } from '../shell/me';
import { ActionDialog } from '../ui/ActionDialog';
import { Empty } from '../ui/Empty';
import { useLeaveGuard } from '../ui/leave-guard';
import { Loaded } from '../ui/Loaded';
import { notifyDone } from '../ui/notify';
import { ProblemAlert } from '../ui/ProblemAlert';
import { RowButton } from '../ui/RowButton';
import { Screen } from '../ui/Screen';
import { movesOf, newRow, type Row, toItems, toRows } from './menu-rows';

type Menu = Tagged<Schemas['Menu']>;

const MOVES = [
  ['up', 'Move up', IconArrowUp],
  ['down', 'Move down', IconArrowDown],
  ['out', 'Move out a level', IconIndentDecrease],
  ['in', 'Put under the one above', IconIndentIncrease],
  ['remove', 'Remove', IconX],
] as const;

export function MenuScreen(): ReactNode {
  const { id = '' } = useParams();
  const menu = useQuery({
    queryKey: ['menu', id],
    queryFn: () => sendTagged(api.GET('/api/menus/{name}', { params: { path: { name: id } } })),
    gcTime: 0,
  });
  if (menu.data !== undefined) return <MenuEditor key={id} latest={menu.data} />;
  return (
    <Screen title="Menu">
      <Loaded query={menu}>{() => null}</Loaded>
    </Screen>
  );
}

function MenuEditor({ latest }: { latest: Menu }): ReactNode {
  const navigate = useNavigate();
  const [canEdit, canDelete] = [useCan('editor'), useCan('designer')];
  const [saved, setSaved] = useState(() => ({ etag: latest.etag, rows: toRows(latest.resource.items) }));
  const [rows, setRows] = useState(saved.rows);
  const [isDeleting, setIsDeleting] = useState(false);
  const { id, name } = latest.resource;
  const paramsFor = (etag: string): { path: { name: string }; header: { 'If-Match': string } } => ({
    path: { name: id },
    header: { 'If-Match': etag },
  });
  const adopt = ({ resource, etag }: Menu): void => {
    const stored = toRows(resource.items);
    setSaved({ etag, rows: stored });
    setRows(stored);
  };
  const save = useMutation({
    mutationFn: (sent: { rows: Row[]; etag: string }) =>
      sendTagged(
        api.PATCH('/api/menus/{name}', {
          params: paramsFor(sent.etag),
          body: { items: toItems(sent.rows).items },
        }),
      ),
    onSuccess(menu) {
      adopt(menu);
      notifyDone('Saved. Visitors see the menu now.');
    },
  });
  useLeaveGuard({
    hasUnsaved: () => rows !== saved.rows && !isDeleting,
    warning: 'Your changes to the menu are not saved.',
  });

  const problem = save.error === null ? undefined : problemOf(save.error);
  const faulty =
    save.variables?.rows[
      toItems(save.variables.rows).fields.indexOf(problem?.field?.replace(/\.(?:url|label|page)$/, '') ?? '')
    ];
  return (
    <Screen
      title={name}
      lead="An item that leads to a page follows it when it moves, and is left out while it is not live."
      actions={
        canEdit && (
          <>
            {canDelete && (
              <Button variant="default" onClick={() => setIsDeleting(true)}>
                Delete
              </Button>
            )}
            <Button
              disabled={rows === saved.rows}
              loading={save.isPending}
              onClick={() => save.mutate({ rows, etag: saved.etag })}
            >
              Save
            </Button>
          </>
        )
      }
    >
      <Stack
        gap="xs"
        component="fieldset"
        m={0}
        p={0}
        bd={0}
        miw={0}
        aria-label="Items"
        inert={save.isPending}
      >
        {problem?.code === 'version-conflict' ? (
          <Group role="alert" gap="xs">
            <Text size="sm" c="var(--warning)">
              Someone has changed this menu since you opened it.
            </Text>
            <Button variant="default" size="xs" onClick={() => save.mutate({ rows, etag: '*' })}>
              Save mine over theirs
            </Button>
            <Button
              variant="default"
              size="xs"
              onClick={() => {
                adopt({ resource: problem.current, etag: problem.etag } as Menu);
                save.reset();
              }}
            >
              Drop mine
            </Button>
          </Group>
        ) : (
          faulty === undefined && <ProblemAlert problem={problem} />
        )}
        {rows.length === 0 && <Empty icon={IconListTree} title="No items yet" />}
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
          <Button
            variant="default"
            w="fit-content"
            mt="xs"
            leftSection={<IconPlus size={16} aria-hidden />}
            onClick={() => setRows([...rows, newRow()])}
          >
            Add an item
          </Button>
        )}
      </Stack>
      {isDeleting && (
        <ActionDialog
          title={`Delete the menu ${name}?`}
          action="Delete"
          isDangerous
          leaves
          onSubmit={() =>
            send(api.DELETE('/api/menus/{name}', { params: paramsFor(latest.etag) })).then(() =>
              navigate('/menus'),
            )
          }
          onClose={() => setIsDeleting(false)}
        >
          <Text size="sm">Layouts that show it get an empty list at once.</Text>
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
  const isTrashed = row.page !== undefined && row.address === '';
  return (
    <Group
      role="group"
      aria-label={`Item ${index + 1}, level ${row.depth + 1}`}
      gap="xs"
      align="flex-start"
      pl={28 * row.depth}
    >
      <PageInput
        aria-label="Link"
        flex="3 1 200px"
        {...(isTrashed && { placeholder: 'A page in the trash' })}
        {...{ readOnly, error }}
        errorProps={{ role: 'alert' }}
        value={row.address}
        onChange={(address) => set({ address, page: undefined })}
      />
      <TextInput
        aria-label="Label"
        placeholder={row.address.startsWith('/') ? 'The page’s own name' : 'Label'}
        flex="0 1 260px"
        maxLength={200}
        readOnly={readOnly}
        value={row.label}
        onChange={({ target }) => set({ label: target.value })}
      />
      {!readOnly && (
        <Group gap={0} mt={4} wrap="nowrap">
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
