import { draftQuery } from '../../changes/history/revisions';
import { Refusal } from '../../changes/releases/Refusal';
import { asWarned, ScheduleWarning } from '../../changes/releases/ScheduledWork';
import { UsedBy } from '../../ui/UsedBy';
import { Checkbox, Text, TextInput } from '@mantine/core';
import type { ReactNode } from 'react';
import { api, type Schemas, send, sendTagged } from '../../app/api/client';
import { shownVersionOf } from '../../app/api/versions';
import { ActionDialog } from '../../ui/ActionDialog';
import { FormDialog } from '../../ui/Dialog';
import { useForm } from '../../ui/use-form';
import { PageInput } from '../pages/PageInput';

type Redirect = Schemas['Redirect'];

function shownVersion(redirect: Redirect): ReturnType<typeof shownVersionOf> {
  const reading = sendTagged(api.GET('/api/redirects/{id}', { params: { path: { id: redirect.id } } }));
  return shownVersionOf('redirect', redirect, reading);
}

export function RedirectDialog({
  redirect,
  isDraft = redirect?.status === 'draft',
  onClose,
}: {
  redirect?: Redirect;
  isDraft?: boolean;
  onClose: () => void;
}): ReactNode {
  const { from = '', to = '', permanent = true } = redirect ?? {};
  const form = useForm(
    { from, to, permanent },
    async (body, asDraft) => {
      const query = draftQuery(asDraft || isDraft);
      return send(
        redirect === undefined
          ? api.POST('/api/redirects', { params: { query }, body })
          : api.PATCH('/api/redirects/{id}', { params: { ...(await shownVersion(redirect)), query }, body }),
      );
    },
    onClose,
  );
  return (
    <FormDialog
      title={redirect ? `Edit the ${isDraft ? 'draft of the ' : ''}redirect` : 'New redirect'}
      action={isDraft ? 'Save the draft' : redirect ? 'Save' : 'Create'}
      mayBeDraft={redirect === undefined || redirect.status === 'published'}
      refusal={<Refusal problem={form.problem} />}
      size={560}
      form={form}
      onClose={onClose}
    >
      <TextInput label="From" placeholder="/old-address" required data-autofocus {...form.field('from')} />
      <PageInput label="To" required {...form.field('to')} onChange={(typed) => form.set({ to: typed })} />
      {redirect?.inPlace === true && (
        <Text size="sm" c="dimmed">
          Its page now answers at this address itself. Saving makes it a redirect.
        </Text>
      )}
      <Checkbox
        label="Permanent"
        description="Search engines then list the new address in place of the old."
        checked={form.values.permanent}
        onChange={({ target }) => form.set({ permanent: target.checked })}
      />
      {redirect !== undefined && <UsedBy item={{ type: 'redirect', id: redirect.id }} />}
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
    send(
      api.DELETE('/api/redirects/{id}', {
        params: { ...(await shownVersion(redirect)), query: asWarned(redirect) },
      }),
    );
  return (
    <ActionDialog
      title="Delete this redirect?"
      action="Delete"
      isDangerous
      affects={{ type: 'redirect', id: redirect.id }}
      onSubmit={remove}
      onClose={onClose}
    >
      <Text size="sm" style={{ overflowWrap: 'anywhere' }}>
        {redirect.from} will no longer lead to {redirect.to}. You can bring the redirect back from the trash.
      </Text>
      <ScheduleWarning scheduled={redirect.scheduled} />
    </ActionDialog>
  );
}
