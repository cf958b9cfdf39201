import { Button, Group, Text } from '@mantine/core';
import { IconKey } from '@tabler/icons-react';
import { useQuery } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { api, type Schemas, send } from '../../app/api/client';
import { sitesQuery, useSiteNames } from '../../app/shell/site';
import { AddButton } from '../../ui/AddButton';
import { Aside, DataTable } from '../../ui/DataTable';
import { Empty } from '../../ui/Empty';
import { Loaded } from '../../ui/Loaded';
import { Pill } from '../../ui/Pill';
import { Screen } from '../../ui/Screen';
import { ShowMore } from '../../ui/ShowMore';
import { useParam } from '../../ui/use-address';
import { useList } from '../../ui/use-list';
import { When } from '../../ui/When';
import { ROLE_WORDS } from '../users/roles';
import { NewTokenDialog, ResumeDialog, RevokeDialog } from './token-dialogs';

export function TokensScreen(): ReactNode {
  const [creating, setCreating] = useParam('new');
  const [revoking, setRevoking] = useState<Schemas['Token']>();
  const [resuming, setResuming] = useState<Schemas['Token']>();
  const list = useList(['tokens'], (query) => send(api.GET('/api/tokens', { params: { query } })));
  const sites = useQuery(sitesQuery);
  return (
    <Screen
      title="API tokens"
      lead="For scripts and other programs. A token never does more than its owner may."
      actions={<AddButton onClick={() => setCreating('')}>New token</AddButton>}
    >
      <Loaded query={list}>
        {(tokens) =>
          tokens.length === 0 ? (
            <Empty icon={IconKey} title="No tokens yet">
              Make one for each program that calls the API, so that each can be revoked on its own.
            </Empty>
          ) : (
            <DataTable label="API tokens" columns={['Name', 'Role', 'Last used', 'Expires', 'Actions']}>
              {tokens.map((token) => (
                <tr key={token.id}>
                  <td>
                    <Text size="sm" fw={550}>
                      {token.name}
                    </Text>
                    <Aside>{token.user?.email ?? 'Made with the admin token'}</Aside>
                  </td>
                  <td>
                    <TokenRole {...token} />
                  </td>
                  <td>{token.lastUsedAt === null ? 'Never' : <When time={token.lastUsedAt} />}</td>
                  <td>
                    <When time={token.expiresAt} />
                  </td>
                  <td>
                    <Group gap="xs" justify="end" wrap="nowrap">
                      {token.suspension !== null && (
                        <Button
                          variant="default"
                          size="xs"
                          aria-label={`Resume ${token.name}`}
                          onClick={() => setResuming(token)}
                        >
                          Resume
                        </Button>
                      )}
                      <Button
                        variant="default"
                        size="xs"
                        aria-label={`Revoke ${token.name}`}
                        onClick={() => setRevoking(token)}
                      >
                        Revoke
                      </Button>
                    </Group>
                  </td>
                </tr>
              ))}
            </DataTable>
          )
        }
      </Loaded>
      <ShowMore list={list} />
      {creating !== null && !sites.isPending && (
        <NewTokenDialog sites={sites.data ?? []} onClose={() => setCreating(null)} />
      )}
      {resuming !== undefined && <ResumeDialog token={resuming} onClose={() => setResuming(undefined)} />}
      {revoking !== undefined && <RevokeDialog token={revoking} onClose={() => setRevoking(undefined)} />}
    </Screen>
  );
}

function TokenRole({ role, site, effectiveRole, expiresAt, suspension }: Schemas['Token']): ReactNode {
  const [now] = useState(Date.now);
  const nameOf = useSiteNames();
  if (Date.parse(expiresAt) <= now) return <Pill tone="warning">Expired</Pill>;
  if (suspension !== null) {
    return (
      <>
        <Pill tone="warning">Suspended</Pill>
        <Aside>{suspension === 'restore' ? 'A backup was restored' : 'Its owner’s password changed'}</Aside>
      </>
    );
  }
  if (effectiveRole === null) return <Pill tone="warning">Owner has no access</Pill>;
  return (
    <>
      {ROLE_WORDS[effectiveRole].name}
      {site !== null && ` on ${nameOf(site)}`}
      {effectiveRole !== role && <Aside>Made as {role}, but held to its owner’s role</Aside>}
    </>
  );
}
