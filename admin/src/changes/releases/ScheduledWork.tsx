import { routeOf } from '../../app/kinds';
import { Radio, Stack, Text } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { api, type Schemas, send, type Tagged } from '../../app/api/client';
import { FormDialog } from '../../ui/Dialog';
import { ItemLink } from '../../ui/Item';
import { notifyDone } from '../../ui/notify';
import { useForm } from '../../ui/use-form';
import { exactTime } from '../../ui/When';
import { Comparison } from '../history/Comparison';
import { refreshIfStale } from './checks';
import { Refusal } from './Refusal';

type Item = Pick<Schemas['Layout'], 'id' | 'revision' | 'publishedRevision' | 'scheduled'>;

/** How the usual dialog is to go on: with the scheduled work going live now, or by scheduling the draft. */
export type Intent = 'overtake' | 'later' | undefined;

interface ScheduledWorkProps {
  type: Schemas['ReleaseItem']['type'];
  item: Item;
  /** Saves what is typed. */
  current: () => Promise<Tagged<unknown>>;
  onClose: () => void;
  /** The usual publish dialog. */
  children: (intent: Intent) => ReactNode;
}

/** Stands before a publish dialog. If a scheduled release holds work on the item, it asks first what should go live. */
export function ScheduledWork({ children, ...props }: ScheduledWorkProps): ReactNode {
  const { scheduled, publishedRevision } = props.item;
  const waiting = scheduled.findLast(({ revision }) => revision !== null && revision !== publishedRevision);
  // Kept from the start, since the usual dialog can itself schedule the item.
  const [change] = useState(waiting);
  const [intent, setIntent] = useState<Intent>();
  if (change === undefined || intent !== undefined) return children(intent);
  return <Question {...props} change={waiting ?? change} onChoose={setIntent} />;
}

interface QuestionProps extends Omit<ScheduledWorkProps, 'children'> {
  change: Schemas['ScheduledChange'];
  onChoose: (intent: Intent) => void;
}

function Question({ type, item, change, current, onChoose, onClose }: QuestionProps): ReactNode {
  const { id, revision, publishedRevision } = item;
  const held = change.revision ?? revision;
  const hasFix = publishedRevision !== null && revision > held;
  const [chosen = hasFix ? 'fix' : 'later', choose] = useState<'fix' | 'overtake' | 'later'>();
  const form = useForm({ allowUnplaced: false }, async ({ allowUnplaced }) => {
    if (chosen !== 'fix') {
      onChoose(chosen);
      return;
    }
    const [header, body] = [{ 'If-Match': (await current()).etag }, { liveOnly: true, allowUnplaced }];
    await send(api.POST(`${routeOf(type)}/publish`, { params: { path: { name: id }, header }, body })).catch(
      refreshIfStale,
    );
    notifyDone('Your edits are live, and the scheduled version has them too.');
    onClose();
  });
  return (
    <FormDialog
      title={`This ${type} is scheduled`}
      action={chosen === 'fix' ? 'Publish my edits' : 'Continue'}
      size={680}
      form={form}
      refusal={chosen === 'fix' && <Refusal problem={form.problem} consent={form} />}
      onClose={onClose}
    >
      <Text size="sm">
        The draft holds work that goes live on {exactTime(change.at)}, in the release{' '}
        <ItemLink item={{ type: 'release', id: change.release }} inline>
          {change.name}
        </ItemLink>
        .
      </Text>
      <Radio.Group label="What should happen?" value={chosen} onChange={choose}>
        <Stack gap="sm" mt="xs">
          {hasFix && (
            <Radio
              value="fix"
              label="Publish only the edits made since it was scheduled"
              description="They go into the live version now, and into the scheduled one, which keeps its time."
            />
          )}
          <Radio
            value="overtake"
            label="Publish the whole draft now"
            description="The scheduled work on it goes live early. The rest of the release keeps its time."
          />
          <Radio
            value="later"
            label="Schedule the draft for a later time"
            description="Nothing goes live now."
          />
        </Stack>
      </Radio.Group>
      {chosen === 'fix' && <Comparison subject={{ type, id }} from={held} to={revision} />}
    </FormDialog>
  );
}

/** The query of a deletion whose dialog shows a `ScheduleWarning`. */
export function asWarned({ scheduled }: Pick<Item, 'scheduled'>): { overtake: string } {
  return { overtake: String(scheduled.some(({ revision }) => revision !== null)) };
}

/** For a dialog that deletes the item. */
export function ScheduleWarning({ scheduled }: Pick<Item, 'scheduled'>): ReactNode {
  return scheduled
    .filter(({ revision }) => revision !== null)
    .map(({ release, name, at }) => (
      <Text key={release} size="sm" c="var(--warning)">
        The release{' '}
        <ItemLink item={{ type: 'release', id: release }} inline>
          {name}
        </ItemLink>{' '}
        is to publish it on {exactTime(at)}. Deleting it takes it out of that release. Anything else in the
        release still goes live.
      </Text>
    ));
}
