import { Text } from '@mantine/core';
import type { ReactNode } from 'react';
import type { Schemas } from '../app/api/client';
import { ItemLink, TextLink } from './Item';
import { Pill } from './Pill';
import classes from './data.module.css';

type Usage = Schemas['Usage'] | Schemas['MediaUser'];

/** A refusal names its users without saying how they use it. */
export type User = Pick<Usage, 'type' | 'id' | 'name'> & Partial<Omit<Schemas['Usage'], 'type'>>;

export function UserList({ users }: { users: readonly User[] }): ReactNode {
  return (
    <ul className={classes.users} aria-label="Used by">
      {users.map(({ type, id, name, via = [], live, draft }) => (
        <li key={`${id} ${name}`}>
          <UserName {...{ type, id, name }} />
          <Text span size="xs" c="dimmed" flex={1}>
            {type === 'route' ? `route ${id}` : type}
            {via.length > 0 && `, through ${via.join(', ')}`}
          </Text>
          {live === false && <Pill tone="plain">Draft only</Pill>}
          {draft === false && <Pill tone="warning">Live only</Pill>}
        </li>
      ))}
    </ul>
  );
}

function UserName({ type, id, name }: User): ReactNode {
  if (type === 'route' || type === 'theme' || type === 'settings')
    return (
      <Text span inherit fw={550}>
        {name}
      </Text>
    );
  if (type === 'menu') return <TextLink to={`/menus/${id}`}>{name}</TextLink>;
  if (type === 'redirect') return <TextLink to={`/redirects?q=${encodeURIComponent(name)}`}>{name}</TextLink>;
  return <ItemLink item={{ type, id }}>{name}</ItemLink>;
}
