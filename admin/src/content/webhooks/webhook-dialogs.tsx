import { Checkbox, Code, Stack, TextInput } from '@mantine/core';
import type { ReactNode } from 'react';
import { useNavigate } from 'react-router';
import { api, ApiError, problemOf, type Schemas, send, type Tagged } from '../../app/api/client';
import { queryClient } from '../../app/api/queries';
import { versionOf } from '../../app/api/versions';
import { FormDialog } from '../../ui/Dialog';
import { SecretDialog } from '../../ui/SecretDialog';
import { type Form, useForm } from '../../ui/use-form';
import { EVENTS, nameOf } from './status';

export interface WebhookDialogProps {
  webhook: Tagged<Schemas['Webhook']>;
  onClose: () => void;
}

type Values = Pick<Schemas['Webhook'], 'url' | 'description' | 'enabled' | 'events'>;
type Target = { params: ReturnType<typeof versionOf> };

const BLANK: Values = { url: '', description: '', enabled: true, events: ['site.changed'] };

/** Makes a call against the version that was read. A conflict is put in terms of the dialog. */
async function change<Result>(
  webhook: WebhookDialogProps['webhook'],
  call: (target: Target) => Promise<Result>,
): Promise<Result> {
  try {
    return await call({ params: versionOf(webhook) });
  } catch (error) {
    const problem = problemOf(error);
    if (problem.code !== 'version-conflict') throw error;
    await queryClient.invalidateQueries();
    const detail = 'Someone changed this webhook meanwhile. Cancel to see how it is now, and try again.';
    throw new ApiError({ ...problem, detail });
  }
}

export function NewWebhookDialog({ onClose }: { onClose: () => void }): ReactNode {
  const navigate = useNavigate();
  const form = useForm(BLANK, (body) => send(api.POST('/api/webhooks', { body })));
  const { result } = form;
  if (result !== undefined) {
    return (
      <Secret webhook={result} onClose={() => void navigate(`/webhooks/${result.id}`, { replace: true })} />
    );
  }
  return (
    <FormDialog title="New webhook" action="Create" size={560} form={form} onClose={onClose}>
      <Fields form={form} />
    </FormDialog>
  );
}

export function EditDialog({ webhook, onClose }: WebhookDialogProps): ReactNode {
  const { url, description, enabled, events } = webhook.resource;
  const form = useForm(
    { url, description, enabled, events },
    (body) => change(webhook, (target) => send(api.PATCH('/api/webhooks/{id}', { ...target, body }))),
    onClose,
  );
  return (
    <FormDialog title="Edit the webhook" action="Save" size={560} form={form} onClose={onClose}>
      <Fields form={form} />
    </FormDialog>
  );
}

export function RotateDialog({ webhook, onClose }: WebhookDialogProps): ReactNode {
  const form = useForm({}, () =>
    change(webhook, (target) => send(api.POST('/api/webhooks/{id}/rotate-secret', target))),
  );
  if (form.result !== undefined) return <Secret webhook={form.result} onClose={onClose} />;
  return (
    <FormDialog title="Replace the secret?" action="Replace" form={form} onClose={onClose}>
      For a day, calls are signed with both the old secret and the new one. Give the receiver the new one in
      that time.
    </FormDialog>
  );
}

export function DeleteDialog({ webhook, onClose }: WebhookDialogProps): ReactNode {
  const navigate = useNavigate();
  const form = useForm(
    {},
    () => change(webhook, (target) => send(api.DELETE('/api/webhooks/{id}', target))),
    () => navigate('/webhooks'),
  );
  return (
    <FormDialog
      title={`Delete “${nameOf(webhook.resource)}”?`}
      action="Delete"
      danger
      form={form}
      onClose={onClose}
    >
      Its deliveries go with it, and those that are waiting are never sent. This cannot be undone.
    </FormDialog>
  );
}

function Fields({ form }: { form: Form<Values, unknown> }): ReactNode {
  return (
    <>
      <TextInput
        label="URL"
        description="It gets a POST of JSON for each event."
        placeholder="https://"
        inputMode="url"
        spellCheck={false}
        required
        data-autofocus
        {...form.field('url')}
      />
      <TextInput
        label="Description"
        description="What it is for, such as “Purge the CDN”."
        {...form.field('description')}
      />
      <Checkbox.Group
        label="Events"
        value={form.values.events}
        error={form.values.events.length === 0 && 'Choose at least one.'}
        onChange={(events) => form.set({ events })}
      >
        <Stack gap="xs" my="xs">
          {Object.entries(EVENTS).map(([event, words]) => (
            <Checkbox key={event} value={event} {...words} />
          ))}
        </Stack>
      </Checkbox.Group>
      <Checkbox
        label="Send events to it"
        description="Events that happen while it is off are not sent later, and those still waiting are given up."
        checked={form.values.enabled}
        onChange={({ target }) => form.set({ enabled: target.checked })}
      />
    </>
  );
}

function Secret({
  webhook,
  onClose,
}: {
  webhook: Schemas['WebhookWithSecret'];
  onClose: () => void;
}): ReactNode {
  return (
    <SecretDialog
      title={`The secret of “${nameOf(webhook)}”`}
      label="Secret"
      secret={webhook.secret}
      onClose={onClose}
    >
      The receiver checks the header <Code>webhook-signature</Code> with it. Any Standard Webhooks library can
      do that.
    </SecretDialog>
  );
}
