import { Button, Menu, Text } from '@mantine/core';
import { IconUserPlus } from '@tabler/icons-react';
import { useQuery } from '@tanstack/react-query';
import { type ComponentType, type ReactNode, useState } from 'react';
import { Link } from 'react-router';
import { api, sendAll } from '../../app/api/client';
import { useMe } from '../../app/shell/me';
import { sitesQuery } from '../../app/shell/site';
import { Aside, DataTable } from '../../ui/DataTable';
import { Loaded } from '../../ui/Loaded';
import { MoreActions } from '../../ui/MoreActions';
import { Pill } from '../../ui/Pill';
import { Screen } from '../../ui/Screen';
import { useParam } from '../../ui/use-address';
import { When } from '../../ui/When';
import { RoleList } from './RoleList';
import type { User } from './user-calls';
import {
  AccessDialog,
  EditDialog,
  InviteDialog,
  LinkDialog,
  RemoveDialog,
  SignInsDialog,
  type UserDialogProps,
} from './user-dialogs';

const STATUSES = {
  active: ['good', 'Active'],
  invited: ['notice', 'Invited'],
  disabled: ['plain', 'Disabled'],
} as const;

export function UsersScreen(): ReactNode {
  const [inviting, setInviting] = useParam('new');
  const users = useQuery({
    queryKey: ['users'],
    queryFn: () => sendAll((query) => api.GET('/api/users', { params: { query } })),
  });
  const sites = useQuery(sitesQuery);
  return (
    <Screen
      title="Users"
      lead="Who can sign in, and what each may do."
      actions={
        <Button leftSection={<IconUserPlus size={16} aria-hidden />} onClick={() => setInviting('')}>
          Invite someone
        </Button>
      }
    >
      <Loaded query={users}>
        {(all) => (
          <DataTable label="Users" columns={['Name', 'Role', 'Status', 'Last sign-in', 'Actions']}>
            {all.map((user) => (
              <UserRow key={user.id} user={user} />
            ))}
          </DataTable>
        )}
      </Loaded>
      {inviting !== null && !sites.isPending && <InviteDialog onClose={() => setInviting(null)} />}
    </Screen>
  );
}

function UserRow({ user }: { user: User }): ReactNode {
  const isMe = useMe().user?.id === user.id;
  const [open, setOpen] = useState<{ Dialog: ComponentType<UserDialogProps> }>();
  const opens = (Dialog: ComponentType<UserDialogProps>) => () => setOpen({ Dialog });
  const [tone, status] = STATUSES[user.status];
  return (
    <tr>
      <td>
        <Text span size="sm" fw={550}>
          {user.name}
        </Text>
        {isMe && ' (you)'}
        <Aside>{user.email}</Aside>
      </td>
      <td>
        <RoleList of={user} />
      </td>
      <td>
        <Pill tone={tone}>{status}</Pill>
      </td>
      <td>{user.lastSignInAt === null ? 'Never' : <When time={user.lastSignInAt} />}</td>
      <td>
        <MoreActions label={`Actions for ${user.email}`}>
          <Menu.Item onClick={opens(EditDialog)}>Change name or role</Menu.Item>
          {!user.disabled && (
            <Menu.Item onClick={opens(LinkDialog)}>
              {user.status === 'invited' ? 'Renew the invitation' : 'Make a reset link'}
            </Menu.Item>
          )}
          <Menu.Item onClick={opens(SignInsDialog)}>Sign-ins</Menu.Item>
          <Menu.Item component={Link} to={`/audit?actor=${user.id}`}>
            Activity
          </Menu.Item>
          {!isMe && (
            <>
              <Menu.Divider />
              <Menu.Item onClick={opens(AccessDialog)}>{user.disabled ? 'Enable' : 'Disable'}</Menu.Item>
              <Menu.Item c="var(--bad)" onClick={opens(RemoveDialog)}>
                Remove
              </Menu.Item>
            </>
          )}
        </MoreActions>
        {open !== undefined && <open.Dialog user={user} onClose={() => setOpen(undefined)} />}
      </td>
    </tr>
  );
}
