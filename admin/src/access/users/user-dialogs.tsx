import { TextInput } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { api, type Schemas, send } from '../../app/api/client';
import { SITE_KEY } from '../../app/api/current-site';
import type { Roles } from '../../app/shell/me';
import { isSame } from '../../editors/drafts/merge';
import { Dialog, FormDialog } from '../../ui/Dialog';
import { SecretDialog } from '../../ui/SecretDialog';
import { useForm } from '../../ui/use-form';
import { exactTime } from '../../ui/When';
import { SignIns } from '../account/SignIns';
import { RolesFields } from './RolesFields';
import { removeUser, updateUser, type User } from './user-calls';

export interface UserDialogProps {
  user: User;
  onClose: () => void;
}

export function InviteDialog({ onClose }: { onClose: () => void }): ReactNode {
  // Access to other sites, later ones too, is given by choice and never by default.
  const roles: Roles = { role: null, siteRoles: { [SITE_KEY]: 'editor' } };
  const form = useForm({ email: '', name: '', ...roles }, ({ name, ...rest }) =>
    send(api.POST('/api/users', { body: { ...rest, name: name.trim() || undefined } })),
  );
  if (form.result !== undefined) return <IssuedLink {...form.result} onClose={onClose} />;
  return (
    <FormDialog title="Invite someone" action="Make the invitation" form={form} onClose={onClose}>
      <TextInput label="Email" inputMode="email" required data-autofocus {...form.field('email')} />
      <TextInput
        label="Name"
        description="Optional. They can change it when they join."
        {...form.field('name')}
      />
      <RolesFields value={form.values} onChange={form.set} />
    </FormDialog>
  );
}

export function EditDialog({ user, onClose }: UserDialogProps): ReactNode {
  const [first] = useState(user);
  const form = useForm(
    { name: user.name, role: user.role, siteRoles: user.siteRoles },
    ({ name, role, siteRoles }) =>
      updateUser(user, {
        name: name === first.name ? undefined : name,
        role: role === first.role ? undefined : role,
        siteRoles: isSame(siteRoles, first.siteRoles) ? undefined : siteRoles,
      }),
    onClose,
  );
  return (
    <FormDialog title={`Edit ${user.email}`} action="Save" form={form} onClose={onClose}>
      <TextInput label="Name" required data-autofocus {...form.field('name')} />
      <RolesFields value={form.values} onChange={form.set} />
    </FormDialog>
  );
}

export function LinkDialog({ user, onClose }: UserDialogProps): ReactNode {
  const form = useForm({}, () =>
    send(api.POST('/api/users/{id}/links', { params: { path: { id: user.id } } })),
  );
  if (form.result !== undefined) return <IssuedLink user={user} link={form.result} onClose={onClose} />;
  return (
    <FormDialog title={`A new link for ${user.name}`} action="Make the link" form={form} onClose={onClose}>
      Whoever opens it chooses a password for {user.email}. Any earlier link stops working. Once it is used,
      their API tokens are suspended until they are resumed.
    </FormDialog>
  );
}

export function AccessDialog({ user, onClose }: UserDialogProps): ReactNode {
  const [disabled] = useState(!user.disabled);
  const form = useForm({}, () => updateUser(user, { disabled }), onClose);
  const action = disabled ? 'Disable' : 'Enable';
  return (
    <FormDialog
      title={`${action} ${user.name}?`}
      action={action}
      danger={disabled}
      form={form}
      onClose={onClose}
    >
      {disabled
        ? 'They are signed out everywhere, and their API tokens stop working until you enable them again.'
        : 'They can sign in again, and their API tokens work again.'}
    </FormDialog>
  );
}

export function RemoveDialog({ user, onClose }: UserDialogProps): ReactNode {
  const form = useForm({}, () => removeUser(user), onClose);
  return (
    <FormDialog title={`Remove ${user.name}?`} action="Remove" danger form={form} onClose={onClose}>
      Their account and API tokens are gone for good. What they wrote stays, under their name.
    </FormDialog>
  );
}

export function SignInsDialog({ user, onClose }: UserDialogProps): ReactNode {
  return (
    <Dialog title={`Where ${user.name} is signed in`} size="xl" onClose={onClose}>
      <SignIns userId={user.id} />
    </Dialog>
  );
}

function IssuedLink({ user, link, onClose }: UserDialogProps & { link: Schemas['IssuedLink'] }): ReactNode {
  return (
    <SecretDialog
      title={`Send this link to ${user.name}`}
      label={link.kind === 'invite' ? 'Invitation link' : 'Reset link'}
      secret={link.url}
      onClose={onClose}
    >
      The link is not mailed, so pass it on to {user.email} yourself. It works once, until{' '}
      {exactTime(link.expiresAt)}.
    </SecretDialog>
  );
}
