import { addressOf, kindOf } from '../../app/kinds';
import { Checkbox, Stack, Switch, TextInput } from '@mantine/core';
import type { ReactNode } from 'react';
import { useNavigate } from 'react-router';
import { api, type Schemas, send, sendAll, type Tagged } from '../../app/api/client';
import { versionOf } from '../../app/api/versions';
import { FormDialog } from '../../ui/Dialog';
import { notifyDone } from '../../ui/notify';
import { useForm } from '../../ui/use-form';
import { count } from '../../ui/words';
import { inFuture, refreshIfStale } from './checks';
import { type Consents, Refusal } from './Refusal';
import { ScheduleField } from './ScheduleField';

const MOST_NAMED = 6;
/** Left out until a refusal asks for it, so that the release keeps the answer it has. */
const UNASKED: Pick<Consents, 'overtake'> = {};
/** The most items that the server takes in one change. */
const MOST_EDITED = 1_000;

export interface ReleaseDialogProps {
  release: Tagged<Schemas['Release']>;
  onClose: () => void;
}

export function PublishDialog({ release, onClose }: ReleaseDialogProps): ReactNode {
  const { allowUnplaced, itemCount: changes } = release.resource;
  const form = useForm(
    { allowUnplaced, ...UNASKED },
    (body) =>
      send(api.POST('/api/releases/{id}/publish', { params: versionOf(release), body })).catch(
        refreshIfStale,
      ),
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
      Visitors see {changes === 1 ? 'it' : `its ${count(changes, 'change')}`} at once. You can roll it back
      afterwards.
    </FormDialog>
  );
}

function update(release: ReleaseDialogProps['release'], body: Schemas['UpdateRelease']): Promise<unknown> {
  return send(api.PATCH('/api/releases/{id}', { params: versionOf(release), body })).catch(refreshIfStale);
}

export function ScheduleDialog({ release, onClose }: ReleaseDialogProps): ReactNode {
  const { at, status, allowUnplaced } = release.resource;
  const isScheduled = status === 'scheduled';
  const form = useForm(
    { time: isScheduled ? at : null, allowUnplaced, ...UNASKED },
    ({ time, ...rest }) => update(release, { ...rest, at: inFuture(time) }),
    onClose,
  );
  const { time } = form.values;
  return (
    <FormDialog
      title="Schedule this release"
      action={isScheduled && time === null ? 'Take off the schedule' : 'Schedule'}
      form={form}
      refusal={<Refusal problem={form.problem} consent={form} />}
      onClose={onClose}
    >
      {isScheduled && 'Clear the time to take it off the schedule.'}
      <ScheduleField
        label="Goes live"
        required={!isScheduled}
        value={time}
        onChange={(value) => form.set({ time: value })}
      />
    </FormDialog>
  );
}

/** The server replaces the items as a whole, each at its present draft. So it takes all of them to change one. */
export function EditDialog({ release, onClose }: ReleaseDialogProps): ReactNode {
  const { name, items, itemCount, allowUnplaced } = release.resource;
  const areAllShown = items.length === itemCount;
  const form = useForm(
    { name, kept: items.map(({ id }) => id), renews: false, allowUnplaced, ...UNASKED },
    async ({ kept, renews, ...rest }) => {
      if (!renews && kept.length === items.length) return update(release, rest);
      const { path } = versionOf(release);
      const chosen = areAllShown
        ? items.filter(({ id }) => kept.includes(id))
        : await sendAll((query) => api.GET('/api/releases/{id}/items', { params: { path, query } }));
      if (chosen.length === 0) throw new Error('Keep at least one item, or cancel the release.');
      return update(release, {
        ...rest,
        items: chosen.map(({ type, id, action }) => ({ type, id, action })),
      });
    },
    onClose,
  );
  const { kept, renews } = form.values;
  const dropsSome = items.some(({ id }) => !kept.includes(id));
  return (
    <FormDialog
      title="Edit this release"
      action="Save"
      form={form}
      refusal={<Refusal problem={form.problem} consent={form} />}
      onClose={onClose}
    >
      <TextInput label="Name" required data-autofocus {...form.field('name')} />
      {areAllShown && (
        <Checkbox.Group label="Items" value={kept} onChange={(ids) => form.set({ kept: ids })}>
          <Stack gap="xs" mt={6}>
            {items.map((item) => (
              <Checkbox key={item.id} value={item.id} label={`The ${kindOf(item.type).noun} ${item.name}`} />
            ))}
          </Stack>
        </Checkbox.Group>
      )}
      {itemCount <= MOST_EDITED && (
        <Switch
          label="Use their latest drafts"
          description={`${areAllShown ? 'Taking an item out does this too. ' : ''}Any choice of where to move content is then forgotten.`}
          checked={renews || dropsSome}
          disabled={dropsSome}
          onChange={({ target }) => form.set({ renews: target.checked })}
        />
      )}
    </FormDialog>
  );
}

export function CancelDialog({ release, onClose }: ReleaseDialogProps): ReactNode {
  const form = useForm(
    {},
    () => send(api.DELETE('/api/releases/{id}', { params: versionOf(release) })).catch(refreshIfStale),
    onClose,
  );
  return (
    <FormDialog
      title="Cancel this release?"
      action="Cancel the release"
      dismissal="Keep it"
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
  const { items, itemCount } = release.resource;
  const added = items.filter(
    ({ revision, previousRevision }) => revision !== null && previousRevision === null,
  );
  const isListWhole = items.length === itemCount && added.length <= MOST_NAMED;
  const form = useForm(
    { allowUnplaced: false, withLater: false, ...UNASKED },
    (body) =>
      send(api.POST('/api/releases/{id}/rollback', { params: versionOf(release), body })).catch(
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
      Visitors get back what was live before it. The history keeps the work, so nothing is lost.
      {added.length > 0 && (
        <b>
          What it first put on the site comes off again{isListWhole ? ':' : ', such as'}{' '}
          {added
            .slice(0, MOST_NAMED)
            .map(({ type, name }) => `the ${kindOf(type).noun} ${name}`)
            .join(', ')}
          .
        </b>
      )}
    </FormDialog>
  );
}
