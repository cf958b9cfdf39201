import { Box, Button, TextInput } from '@mantine/core';
import { IconTrash } from '@tabler/icons-react';
import { useMutation } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { api, problemOf, type Schemas, send } from '../../app/api/client';
import { useCan } from '../../app/shell/me';
import { Aside, DataTable } from '../../ui/DataTable';
import { FormDialog } from '../../ui/Dialog';
import { Empty } from '../../ui/Empty';
import { ItemLink, ItemName, TextLink } from '../../ui/Item';
import { Loaded } from '../../ui/Loaded';
import { notifyFailure } from '../../ui/notify';
import { Screen } from '../../ui/Screen';
import { ShowMore } from '../../ui/ShowMore';
import { useForm } from '../../ui/use-form';
import { useList } from '../../ui/use-list';
import { When } from '../../ui/When';
import { withSuffix } from '../../ui/words';

type Trashed = Schemas['TrashItem'];
type Restored = Omit<Trashed, 'deletedAt'>;

function restore({ id }: Trashed, body: { name?: string; path?: string } = {}): Promise<Restored> {
  return send(api.POST('/api/trash/{id}/restore', { params: { path: { id } }, body }));
}

export function TrashScreen(): ReactNode {
  const isDesigner = useCan('designer');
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
      if (['name-taken', 'path-taken'].includes(problemOf(error).code)) setTaken(item);
      else notifyFailure(error);
    },
  });

  return (
    <Screen
      title="Trash"
      lead={
        <>
          Deleted pages, layouts, components and assets, with their history. Each comes back as a draft. Media
          has{' '}
          <TextLink to="/media?trash=true" inline>
            its own deleted files
          </TextLink>
          .
        </>
      }
    >
      <div role="status">
        {restored !== undefined && (
          <Box p="sm" mb="md" bdrs="md" bg="var(--surface-sunken)">
            The {restored.type}{' '}
            <ItemLink item={restored} inline>
              {restored.name}
            </ItemLink>{' '}
            is back as a draft. Publish it to put it on the site.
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
                    <ItemName type={item.type}>{item.name}</ItemName>
                  </td>
                  <td>
                    <When time={item.deletedAt} />
                  </td>
                  <td>
                    {item.type === 'page' || isDesigner ? (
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
                      <Aside>A designer can restore it</Aside>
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
