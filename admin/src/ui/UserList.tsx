import { Text } from '@mantine/core';
import type { ReactNode } from 'react';
import type { Schemas } from '../app/api/client';
import { ITEM_ICONS, ItemLink, type ItemRef, TextLink } from './Item';
import { Pill } from './Pill';
import classes from './data.module.css';

/** A refusal names its users without saying how they use it. */
export type User = Pick<Schemas['Usage'], 'type' | 'id' | 'name'> & Partial<Schemas['Usage']>;

export function UserList({ users }: { users: readonly User[] }): ReactNode {
  return (
    <ul className={classes.users} aria-label="Used by">
      {users.map(({ type, id, name, via = [], live, draft, scheduled }) => (
        <li key={`${id} ${name}`}>
          <UserName {...{ type, id, name }} />
          <Text span size="xs" c="dimmed" flex={1}>
            {type === 'route' ? `route ${id}` : type}
            {via.length > 0 && `, through ${via.join(', ')}`}
          </Text>
          {live === false && <Pill tone="plain">{scheduled === true ? 'Scheduled' : 'Draft only'}</Pill>}
          {live === true && draft === false && <Pill tone="warning">Live only</Pill>}
        </li>
      ))}
    </ul>
  );
}

function UserName({ type, id, name }: User): ReactNode {
  if (type in ITEM_ICONS) return <ItemLink item={{ type, id } as ItemRef}>{name}</ItemLink>;
  if (type === 'menu' || type === 'form') return <TextLink to={`/${type}s/${id}`}>{name}</TextLink>;
  if (type === 'redirect') return <TextLink to={`/redirects?q=${encodeURIComponent(name)}`}>{name}</TextLink>;
  return (
    <Text span inherit fw={550}>
      {name}
    </Text>
  );
}
