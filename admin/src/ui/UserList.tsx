import { Text } from '@mantine/core';
import type { ReactNode } from 'react';
import type { Schemas } from '../api/client';
import { ItemLink } from './Item';
import { Pill } from './Pill';
import classes from './data.module.css';

/** A refusal names its users without saying how they use it. */
export type User = Pick<Schemas['Usage'], 'type' | 'id' | 'name'> & Partial<Schemas['Usage']>;

export function UserList({ users }: { users: readonly User[] }): ReactNode {
  return (
    <ul className={classes.users} aria-label="Used by">
      {users.map(({ type, id, name, via = [], live, draft }) => (
        <li key={`${id} ${name}`}>
          {type === 'route' || type === 'theme' ? (
            <Text span inherit fw={550}>
              {name}
            </Text>
          ) : (
            <ItemLink item={{ type, id }}>{name}</ItemLink>
          )}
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
