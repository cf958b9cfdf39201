import { kindOf } from '../app/kinds';
import { Text } from '@mantine/core';
import type { ReactNode } from 'react';
import type { Schemas } from '../app/api/client';
import { ItemLink } from './Item';
import { Pill } from './Pill';
import classes from './data.module.css';

/** A refusal names its users without saying how they use it. */
export type User = Pick<Schemas['Usage'], 'type' | 'id' | 'name'> & Partial<Schemas['Usage']>;

export function UserList({ users }: { users: readonly User[] }): ReactNode {
  return (
    <ul className={classes.users} aria-label="Used by">
      {users.map(({ type, id, name, via = [], live, draft, scheduled }) => (
        <li key={`${id} ${name}`}>
          <Text span inherit fw={550}>
            <ItemLink item={{ type, id, name }}>{name}</ItemLink>
          </Text>
          <Text span size="xs" c="dimmed" flex={1}>
            {type === 'route' ? `route ${id}` : kindOf(type).noun}
            {via.length > 0 && `, through ${via.join(', ')}`}
          </Text>
          {live === false && <Pill tone="plain">{scheduled === true ? 'Scheduled' : 'Draft only'}</Pill>}
          {live === true && draft === false && <Pill tone="warning">Live only</Pill>}
        </li>
      ))}
    </ul>
  );
}
