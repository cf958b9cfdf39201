import { Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { api, send } from '../app/api/client';
import { queryClient } from '../app/api/queries';
import { Dialog } from './Dialog';
import { Loaded } from './Loaded';
import { ShowMore } from './ShowMore';
import { useList } from './use-list';
import { UserList } from './UserList';

/** An item's address in the API, in its parts, such as `['pages', id]`. */
export type UsedItem = readonly string[];

// It is read each time that it is shown, and not after a write, which may have deleted its item.
queryClient.setQueryDefaults(['list', 'used-by'], { staleTime: 'static', gcTime: 0 });

/** What points at an item of any kind. */
export function UsedBy({ item }: { item: UsedItem }): ReactNode {
  return (
    <section>
      <Text component="h3" size="sm" fw={600} mb={4}>
        Used by
      </Text>
      <Users item={item} limit={20} />
    </section>
  );
}

export function UsedByDialog(props: { item: UsedItem; name: string; onClose: () => void }): ReactNode {
  return (
    <Dialog onClose={props.onClose} title={`What uses ${props.name}`} size="lg">
      <Users item={props.item} limit={50} />
    </Dialog>
  );
}

function Users({ item, limit }: { item: UsedItem; limit: number }): ReactNode {
  // Every kind's route has the query and the answer of this one.
  const route = `/api/${item.map(encodeURIComponent).join('/')}/used-by` as '/api/pages/{id}/used-by';
  const users = useList(['used-by', route], (paging) =>
    send(api.GET(route, { params: { path: { id: '' }, query: { ...paging, limit } } })),
  );
  return (
    <>
      <Loaded query={users}>
        {(all) =>
          all.length === 0 ? (
            <Text size="sm" c="dimmed">
              Nothing on this site.
            </Text>
          ) : (
            <UserList users={all} />
          )
        }
      </Loaded>
      <ShowMore list={users} />
    </>
  );
}
