import { TextInput } from '@mantine/core';
import type { ReactNode } from 'react';
import { useNavigate } from 'react-router';
import { api, type Schemas, send, type Tagged } from '../api/client';
import { FormDialog } from '../ui/Dialog';
import { notifyDone } from '../ui/notify';
import { useForm } from '../ui/use-form';
import { addressOf, count } from '../ui/words';
import { inFuture, refreshIfStale } from './checks';
import { Refusal } from './Refusal';
import { ScheduleField } from './ScheduleField';

export interface ReleaseDialogProps {
  release: Tagged<Schemas['Release']>;
  onClose: () => void;
}

function paramsOf({ resource, etag }: ReleaseDialogProps['release']): {
  path: { id: string };
  header: { 'If-Match': string };
} {
  return { path: { id: resource.id }, header: { 'If-Match': etag } };
}

export function PublishDialog({ release, onClose }: ReleaseDialogProps): ReactNode {
  const { allowUnplaced, itemCount } = release.resource;
  const form = useForm(
    { allowUnplaced },
    (body) =>
      send(api.POST('/api/releases/{id}/publish', { params: paramsOf(release), body })).catch(refreshIfStale),
    () => {
      notifyDone('The release is live.');
      onClose();
    },
  );
  return (
    <FormDialog
      title="Publish this release now?"
      action="Publish"
      form={form}
      refusal={<Refusal problem={form.problem} consent={form} />}
      onClose={onClose}
    >
      Visitors see its {count(itemCount, 'change')} at once. You can roll it back afterwards.
    </FormDialog>
  );
}

export function ScheduleDialog({ release, onClose }: ReleaseDialogProps): ReactNode {
  const { name, at, status, allowUnplaced } = release.resource;
  const form = useForm(
    { name, time: status === 'scheduled' ? at : null, allowUnplaced },
    ({ time, ...rest }) =>
      send(
        api.PATCH('/api/releases/{id}', { params: paramsOf(release), body: { ...rest, at: inFuture(time) } }),
      ).catch(refreshIfStale),
    onClose,
  );
  const { time } = form.values;
  return (
    <FormDialog
      title="Schedule this release"
      action={time === null ? 'Save without a time' : 'Schedule'}
      form={form}
      refusal={<Refusal problem={form.problem} consent={form} />}
      onClose={onClose}
    >
      <TextInput label="Name" required withAsterisk={false} {...form.field('name')} />
      <ScheduleField label="Goes live" value={time} onChange={(value) => form.set({ time: value })} />
    </FormDialog>
  );
}

export function CancelDialog({ release, onClose }: ReleaseDialogProps): ReactNode {
  const form = useForm(
    {},
    () => send(api.DELETE('/api/releases/{id}', { params: paramsOf(release) })).catch(refreshIfStale),
    onClose,
  );
  return (
    <FormDialog
      title="Cancel this release?"
      action="Cancel the release"
      danger
      form={form}
      refusal={<Refusal problem={form.problem} />}
      onClose={onClose}
    >
      It will not go live. The drafts in it stay as they are.
    </FormDialog>
  );
}

export function RollbackDialog({ release, onClose }: ReleaseDialogProps): ReactNode {
  const navigate = useNavigate();
  const form = useForm(
    { allowUnplaced: false },
    (body) =>
      send(api.POST('/api/releases/{id}/rollback', { params: paramsOf(release), body })).catch(
        refreshIfStale,
      ),
    ({ id }) => {
      notifyDone('The release was rolled back.');
      return navigate(addressOf({ type: 'release', id }));
    },
  );
  return (
    <FormDialog
      title="Roll back this release?"
      action="Roll back"
      danger
      size="lg"
      form={form}
      refusal={<Refusal problem={form.problem} consent={form} />}
      onClose={onClose}
    >
      Visitors get what was live before it, for its {count(release.resource.itemCount, 'item')}. The drafts
      keep the work, so nothing is lost.
    </FormDialog>
  );
}
