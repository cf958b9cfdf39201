import { DraftPill } from '../../ui/Pill';
import { Code } from '@mantine/core';
import { IconListTree } from '@tabler/icons-react';
import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { api, send, sendAll } from '../../app/api/client';
import { useCan } from '../../app/shell/me';
import { AddButton } from '../../ui/AddButton';
import { DataTable } from '../../ui/DataTable';
import { Empty } from '../../ui/Empty';
import { TextLink } from '../../ui/Item';
import { Loaded } from '../../ui/Loaded';
import { NameDialog } from '../../ui/NameDialog';
import { Screen } from '../../ui/Screen';
import { useParam } from '../../ui/use-address';
import { count } from '../../ui/words';
import { toRows } from './menu-rows';

export function MenusScreen(): ReactNode {
  const canEdit = useCan('editor');
  const [creating, setCreating] = useParam('new');
  const menus = useQuery({
    queryKey: ['menus'],
    queryFn: () => sendAll((query) => api.GET('/api/menus', { params: { query } })),
  });
  return (
    <Screen
      title="Menus"
      lead="Lists of links that you put together. For a menu that follows the page tree, order the pages instead."
      actions={canEdit && <AddButton onClick={() => setCreating('')}>New menu</AddButton>}
    >
      <Loaded query={menus}>
        {(all) =>
          all.length === 0 ? (
            <Empty icon={IconListTree} title="No menus yet">
              Make one for a footer, say, with pages and outside links. A layout then shows it by its name.
            </Empty>
          ) : (
            <DataTable label="Menus" columns={['Menu', 'Items', 'In a template']}>
              {all.map(({ id, name, items, status }) => (
                <tr key={id}>
                  <td>
                    <TextLink to={`/menus/${id}`}>{name}</TextLink>
                    <DraftPill status={status} />
                  </td>
                  <td>{count(toRows(items).length, 'item')}</td>
                  <td>
                    <Code>{`{{#each (menu "${name}")}}`}</Code>
                  </td>
                </tr>
              ))}
            </DataTable>
          )
        }
      </Loaded>
      {canEdit && creating !== null && <NewMenuDialog onClose={() => setCreating(null)} />}
    </Screen>
  );
}

function NewMenuDialog({ onClose }: { onClose: () => void }): ReactNode {
  return (
    <NameDialog
      noun="menu"
      description="Layouts ask for it by this name."
      create={(name) => send(api.POST('/api/menus', { body: { name } }))}
      onClose={onClose}
    />
  );
}
