import { Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { api, type Schemas, send } from '../api/client';
import classes from '../ui/data.module.css';
import { ItemLink, TextLink } from '../ui/Item';
import { Loaded } from '../ui/Loaded';
import { Pill } from '../ui/Pill';
import { ShowMore } from '../ui/ShowMore';
import { useList } from '../ui/use-list';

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
            <ul className={classes.users} aria-label="Used by">
              {all.map((user) => (
                <li key={user.id}>
                  <UserLink {...user} />
                  <Text span size="xs" c="dimmed" flex={1}>
                    {user.type}
                  </Text>
                  {!user.live && <Pill tone="plain">Draft only</Pill>}
                  {!user.draft && <Pill tone="warning">Live only</Pill>}
                </li>
              ))}
            </ul>
          )
        }
      </Loaded>
      <ShowMore list={users} />
    </section>
  );
}

function UserLink({ type, id, name }: Schemas['MediaUser']): ReactNode {
  if (type === 'settings') return name;
  if (type === 'menu') return <TextLink to={`/menus/${id}`}>{name}</TextLink>;
  if (type === 'redirect') return <TextLink to={`/redirects?q=${encodeURIComponent(name)}`}>{name}</TextLink>;
  return <ItemLink item={{ type, id }}>{name}</ItemLink>;
}
