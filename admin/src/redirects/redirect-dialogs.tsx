import { Checkbox, Text, TextInput } from '@mantine/core';
import type { ReactNode } from 'react';
import { api, type Schemas, send, sendTagged } from '../api/client';
import { queryClient } from '../api/queries';
import { versionOf } from '../pages/page-api';
import { PageInput } from '../pages/PageInput';
import { ActionDialog } from '../ui/ActionDialog';
import { FormDialog } from '../ui/Dialog';
import { useForm } from '../ui/use-form';

type Redirect = Schemas['Redirect'];

/** A list gives no ETags, so it is read again, and held against the version that was shown. */
async function shownVersion({ id, version }: Redirect): Promise<ReturnType<typeof versionOf>> {
  const current = await sendTagged(api.GET('/api/redirects/{id}', { params: { path: { id } } }));
  if (current.resource.version === version) return versionOf(current);
  await queryClient.invalidateQueries();
  throw new Error('Someone changed this redirect meanwhile. Cancel to see how it is now.');
}

export function RedirectDialog({
  redirect,
  onClose,
}: {
  redirect: Redirect | undefined;
  onClose: () => void;
}): ReactNode {
  const { from = '', to = '', permanent = true } = redirect ?? {};
  const form = useForm(
    { from, to, permanent },
    async (body) =>
      send(
        redirect === undefined
          ? api.POST('/api/redirects', { body })
          : api.PATCH('/api/redirects/{id}', { params: await shownVersion(redirect), body }),
      ),
    onClose,
  );
  return (
    <FormDialog
      title={redirect ? 'Edit the redirect' : 'New redirect'}
      action="Save"
      size={560}
      form={form}
      onClose={onClose}
    >
      <TextInput
        label="From"
        placeholder="/old-address"
        required
        withAsterisk={false}
        data-autofocus
        {...form.field('from')}
      />
      <PageInput label="To" required {...form.field('to')} onChange={(typed) => form.set({ to: typed })} />
      <Checkbox
        label="Permanent"
        description="Search engines then list the new address in place of the old."
        checked={form.values.permanent}
        onChange={({ target }) => form.set({ permanent: target.checked })}
      />
    </FormDialog>
  );
}

export function DeleteRedirectDialog({
  redirect,
  onClose,
}: {
  redirect: Redirect;
  onClose: () => void;
}): ReactNode {
  const remove = async (): Promise<unknown> =>
    send(api.DELETE('/api/redirects/{id}', { params: await shownVersion(redirect) }));
  return (
    <ActionDialog
      title="Delete this redirect?"
      action="Delete"
      isDangerous
      onSubmit={remove}
      onClose={onClose}
    >
      <Text size="sm" style={{ overflowWrap: 'anywhere' }}>
        {redirect.from} will no longer lead to {redirect.to}.
      </Text>
    </ActionDialog>
  );
}
