import { Anchor, Input, List, ScrollArea, Text } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { ROLE_WORDS } from '../../access/users/roles';
import { api, sendAll } from '../../app/api/client';
import { Loaded } from '../../ui/Loaded';

/** A line for each person and token whose role holds on every site, and so on one that is yet to be made. */
async function readHolders(): Promise<{ id: string; line: string }[]> {
  const [users, tokens] = await Promise.all([
    sendAll((query) => api.GET('/api/users', { params: { query } })),
    sendAll((query) => api.GET('/api/tokens', { params: { query } })),
  ]);
  const people = users.flatMap(({ id, name, email, role, status }) => {
    if (role === null) return [];
    const remark = status === 'active' ? '' : `, ${status}`;
    return { id, line: `${name} (${email}): ${ROLE_WORDS[role].name}${remark}` };
  });
  const programs = tokens
    .filter(({ site, expiresAt }) => site === null && Date.parse(expiresAt) > Date.now())
    .filter(({ user }) => user === null || people.some(({ id }) => id === user.id))
    .map(({ id, name, role }) => ({ id, line: `The API token “${name}”: ${ROLE_WORDS[role].name}` }));
  return [...people, ...programs];
}

/** Says who will be let into a new site. */
export function FutureAccess(): ReactNode {
  const holders = useQuery({ queryKey: ['users', 'on every site'], queryFn: readHolders });
  return (
    <Input.Wrapper label="Who will have access" labelElement="div">
      <Loaded query={holders}>
        {(all) => (
          <ScrollArea.Autosize mah={140} type="auto" viewportProps={{ tabIndex: 0 }}>
            <List size="sm" my={4} aria-label="Who will have access">
              {all.map(({ id, line }) => (
                <List.Item key={id}>{line}</List.Item>
              ))}
            </List>
          </ScrollArea.Autosize>
        )}
      </Loaded>
      <Text size="xs" c="dimmed">
        Their roles hold on every site. To keep someone out, first limit their role under{' '}
        <Anchor component={Link} to="/users" inherit underline="always">
          Users
        </Anchor>
        .
      </Text>
    </Input.Wrapper>
  );
}
