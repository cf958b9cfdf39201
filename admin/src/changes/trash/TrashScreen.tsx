import { kindOf } from '../../app/kinds';
import { readItem } from '../history/revisions';
import { Box, Button, TextInput } from '@mantine/core';
import { IconTrash } from '@tabler/icons-react';
import { useMutation } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { api, problemOf, type Schemas, send } from '../../app/api/client';
import { hasRole, useMe } from '../../app/shell/me';
import { Aside, DataTable } from '../../ui/DataTable';
import { FormDialog } from '../../ui/Dialog';
import { Empty } from '../../ui/Empty';
import { ItemLink, ItemName, kindAside } from '../../ui/Item';
import { Loaded } from '../../ui/Loaded';
import { notifyFailure } from '../../ui/notify';
import { Screen } from '../../ui/Screen';
import { ShowMore } from '../../ui/ShowMore';
import { useForm } from '../../ui/use-form';
import { useList } from '../../ui/use-list';
import { When } from '../../ui/When';
import { withSuffix } from '../../ui/words';

type Trashed = Schemas['TrashItem'];
type Restored = Omit<Trashed, 'deletedAt'> & { isLive: boolean };

async function restore({ id }: Trashed, body: { name?: string; path?: string } = {}): Promise<Restored> {
  const item = await send(api.POST('/api/trash/{id}/restore', { params: { path: { id } }, body }));
  return { ...item, isLive: (await readItem(item)).resource.publishedRevision !== null };
}

export function TrashScreen(): ReactNode {
  const me = useMe();
  const list = useList(['trash'], (query) => send(api.GET('/api/trash', { params: { query } })));
  const [restored, setRestored] = useState<Restored>();
  const [taken, setTaken] = useState<Trashed>();
  const onRestored = (item: Restored): void => {
    setRestored(item);
    setTaken(undefined);
  };
  const attempt = useMutation({
    mutationFn: (item: Trashed) => restore(item),
    onSuccess: onRestored,
    onError(error, item) {
      const mayRename = kindOf(item.type).isLiveOnSave !== true;
      if (mayRename && ['name-taken', 'path-taken'].includes(problemOf(error).code)) setTaken(item);
      else notifyFailure(error);
    },
  });

  return (
    <Screen
      title="Trash"
      lead="What was deleted, with its history. Pages, layouts, components, assets and files come back as drafts. The rest is live again at once."
    >
      <div role="status">
        {restored !== undefined && (
          <Box p="sm" mb="md" bdrs="md" bg="var(--surface-sunken)">
            The {kindOf(restored.type).noun}{' '}
            <ItemLink item={restored} inline>
              {restored.name}
            </ItemLink>{' '}
            {restored.isLive ? 'is back, and live.' : 'is back as a draft. Publish it to put it on the site.'}
          </Box>
        )}
      </div>
      <Loaded query={list}>
        {(items) =>
          items.length === 0 ? (
            <Empty icon={IconTrash} title="The trash is empty" />
          ) : (
            <DataTable label="Trash" columns={['Name', 'Deleted', 'Actions']}>
              {items.map((item) => (
                <tr key={item.id}>
                  <td>
                    <ItemName type={item.type} aside={kindAside(item.type)}>
                      {item.name}
                    </ItemName>
                  </td>
                  <td>
                    <When time={item.deletedAt} />
                  </td>
                  <td>
                    {hasRole(me, kindOf(item.type).editedBy) ? (
                      <Button
                        variant="default"
                        size="xs"
                        aria-label={`Restore ${item.name}`}
                        loading={attempt.isPending && attempt.variables.id === item.id}
                        onClick={() => attempt.mutate(item)}
                      >
                        Restore
                      </Button>
                    ) : (
                      <Aside>
                        {kindOf(item.type).editedBy === 'designer'
                          ? 'A designer'
                          : `An ${kindOf(item.type).editedBy}`}{' '}
                        can restore it
                      </Aside>
                    )}
                  </td>
                </tr>
              ))}
            </DataTable>
          )
        }
      </Loaded>
      <ShowMore list={list} />
      {taken !== undefined && (
        <RenameDialog item={taken} onRestored={onRestored} onClose={() => setTaken(undefined)} />
      )}
    </Screen>
  );
}

function RenameDialog(props: {
  item: Trashed;
  onRestored: (item: Restored) => void;
  onClose: () => void;
}): ReactNode {
  const { item, onRestored, onClose } = props;
  const field = item.type === 'page' ? 'path' : 'name';
  const suggestion = item.name === '/' ? '/restored' : withSuffix(item, '-restored');
  const form = useForm({ [field]: suggestion }, (body) => restore(item, body), onRestored);
  return (
    <FormDialog title={`That ${field} is taken`} action="Restore" form={form} onClose={onClose}>
      Another {item.type} has the {field} {item.name} now.
      <TextInput label={`New ${field}`} required data-autofocus {...form.field(field)} />
    </FormDialog>
  );
}
