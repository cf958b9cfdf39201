import { Code, NativeSelect, TextInput } from '@mantine/core';
import type { ReactNode } from 'react';
import { api, type Schemas, send } from '../api/client';
import type { Role } from '../shell/me';
import { FormDialog } from '../ui/Dialog';
import { SecretDialog } from '../ui/SecretDialog';
import { useForm } from '../ui/use-form';
import { exactTime } from '../ui/When';
import { RoleField } from '../users/RoleField';

const DAY_MS = 86_400_000;
const LIFETIMES = [
  { value: '7', label: 'A week' },
  { value: '30', label: '30 days' },
  { value: '90', label: '90 days' },
  { value: '365', label: 'A year' },
  { value: '1095', label: 'Three years' },
];

const BLANK: { name: string; role: Role; days: string } = { name: '', role: 'viewer', days: '90' };

export function NewTokenDialog({ onClose }: { onClose: () => void }): ReactNode {
  const form = useForm(BLANK, ({ days, ...rest }) => {
    const expiresAt = new Date(Date.now() + Number(days) * DAY_MS).toISOString();
    return send(api.POST('/api/tokens', { body: { ...rest, expiresAt } }));
  });
  const token = form.result;
  if (token !== undefined) {
    return (
      <SecretDialog
        title={`The token “${token.name}”`}
        label="Secret"
        secret={token.secret}
        onClose={onClose}
      >
        Send it in the header <Code>Authorization: Bearer</Code>. It works until {exactTime(token.expiresAt)}.
      </SecretDialog>
    );
  }
  return (
    <FormDialog title="New API token" action="Create the token" form={form} onClose={onClose}>
      <TextInput
        label="Name"
        description="What it is for, such as “Deploy layouts”."
        required
        withAsterisk={false}
        data-autofocus
        {...form.field('name')}
      />
      <RoleField value={form.values.role} onChange={(role) => form.set({ role })} />
      <NativeSelect label="Lasts" data={LIFETIMES} {...form.field('days')} />
    </FormDialog>
  );
}

export function RevokeDialog({
  token,
  onClose,
}: {
  token: Schemas['Token'];
  onClose: () => void;
}): ReactNode {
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
