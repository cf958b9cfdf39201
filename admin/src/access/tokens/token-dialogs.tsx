import { Code, NativeSelect, TextInput } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { api, type Schemas, send } from '../../app/api/client';
import { DEFAULT_SITE_KEY, SITE_KEY } from '../../app/api/current-site';
import { highestOf, isAtLeast, type Role, roleOn, useMe } from '../../app/shell/me';
import { type Site } from '../../app/shell/site';
import { FormDialog } from '../../ui/Dialog';
import { SecretDialog } from '../../ui/SecretDialog';
import { useForm } from '../../ui/use-form';
import { exactTime } from '../../ui/When';
import { RoleField } from '../users/RoleField';

const DAY_MS = 86_400_000;
const LIFETIMES = [
  { value: '7', label: 'A week' },
  { value: '30', label: '30 days' },
  { value: '90', label: '90 days' },
  { value: '365', label: 'A year' },
  { value: '1095', label: 'Three years' },
];

export function NewTokenDialog({
  sites,
  onClose,
}: {
  sites: readonly Site[];
  onClose: () => void;
}): ReactNode {
  const me = useMe();
  // Access to other sites, later ones too, is given by choice and never by default.
  const site = (sites.find(({ key }) => key === SITE_KEY) ?? sites[0])?.key ?? '';
  const blank: { name: string; role: Role; site: string; days: string } = {
    name: '',
    role: 'viewer',
    site,
    days: '90',
  };
  // A second try must be the very same request, or it would make a second token.
  const [openedAt] = useState(Date.now);
  const form = useForm(blank, ({ days, ...rest }) => {
    const expiresAt = new Date(openedAt + Number(days) * DAY_MS).toISOString();
    return send(api.POST('/api/tokens', { body: { ...rest, site: rest.site || null, expiresAt } }));
  });
  const mostOn = (key: string): Role | null =>
    key === '' ? highestOf([me.role, ...Object.values(me.siteRoles)]) : roleOn(me, key);
  const chooseSite = (key: string): void => {
    const [most, { role }] = [mostOn(key), form.values];
    form.set({ site: key, role: isAtLeast(most, role) ? role : (most ?? 'viewer') });
  };
  const token = form.result;
  if (token !== undefined) {
    return (
      <SecretDialog
        title={`The token “${token.name}”`}
        label="Secret"
        secret={token.secret}
        onClose={onClose}
      >
        Send it in the header <Code>Authorization: Bearer</Code>
        {token.site !== null && token.site !== DEFAULT_SITE_KEY && (
          <>
            , and add <Code>?site={token.site}</Code> to each address
          </>
        )}
        . It works until {exactTime(token.expiresAt)}.
      </SecretDialog>
    );
  }
  return (
    <FormDialog title="New API token" action="Create" form={form} onClose={onClose}>
      <TextInput
        label="Name"
        description="What it is for, such as “Deploy layouts”."
        required
        data-autofocus
        {...form.field('name')}
      />
      <NativeSelect
        label="Works on"
        data={[
          ...sites.map(({ key, name }) => ({ value: key, label: name })),
          { value: '', label: 'All of your sites, present and future' },
        ]}
        {...form.field('site')}
        onChange={({ target }) => chooseSite(target.value)}
      />
      <RoleField
        value={form.values.role}
        most={mostOn(form.values.site)}
        onChange={(role) => form.set({ role: role ?? 'viewer' })}
      />
      <NativeSelect label="Lasts" data={LIFETIMES} {...form.field('days')} />
    </FormDialog>
  );
}

interface TokenDialogProps {
  token: Schemas['Token'];
  onClose: () => void;
}

export function ResumeDialog({ token, onClose }: TokenDialogProps): ReactNode {
  const form = useForm(
    {},
    () => send(api.POST('/api/tokens/{id}/resume', { params: { path: { id: token.id } } })),
    onClose,
  );
  return (
    <FormDialog title={`Resume “${token.name}”?`} action="Resume" form={form} onClose={onClose}>
      Whoever has its secret can use it again. It was made on {exactTime(token.createdAt)}.{' '}
      {token.suspension === 'restore'
        ? 'If it was revoked after the backup was made, revoke it again instead.'
        : 'If you do not know who made it, revoke it instead.'}
    </FormDialog>
  );
}

export function RevokeDialog({ token, onClose }: TokenDialogProps): ReactNode {
  const form = useForm(
    {},
    () => send(api.DELETE('/api/tokens/{id}', { params: { path: { id: token.id } } })),
    onClose,
  );
  return (
    <FormDialog title={`Revoke “${token.name}”?`} action="Revoke" danger form={form} onClose={onClose}>
      Whatever uses it is refused from its next call. This cannot be undone.
    </FormDialog>
  );
}
