import { Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { api, send } from '../../app/api/client';
import { Loaded } from '../../ui/Loaded';
import { ShowMore } from '../../ui/ShowMore';
import { useList } from '../../ui/use-list';
import { UserList } from '../../ui/UserList';

export function UsedBy({ id }: { id: string }): ReactNode {
  const users = useList(['media-users', id], (paging) =>
    send(api.GET('/api/media/{id}/used-by', { params: { path: { id }, query: { ...paging, limit: 20 } } })),
  );
  return (
    <section>
      <Text component="h3" size="sm" fw={600} mb={4}>
        Used by
      </Text>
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
    </section>
  );
}
