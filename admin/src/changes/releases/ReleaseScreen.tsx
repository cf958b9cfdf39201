import { kindOf } from '../../app/kinds';
import { Button, Group, Stack, Text, Title } from '@mantine/core';
import { IconArrowBackUp, IconEye } from '@tabler/icons-react';
import { useQuery } from '@tanstack/react-query';
import { type ComponentType, type ReactNode, useState } from 'react';
import { useParams } from 'react-router';
import type { ProblemDocument, Schemas } from '../../app/api/client';
import { highestOf, useCan } from '../../app/shell/me';
import { ItemLink } from '../../ui/Item';
import { Screen } from '../../ui/Screen';
import { UnloadedScreen } from '../../ui/UnloadedScreen';
import { useParam } from '../../ui/use-address';
import { exactTime } from '../../ui/When';
import { count } from '../../ui/words';
import { ImpactReport } from '../impact/ImpactReport';
import { Refusal } from './Refusal';
import { releaseQuery } from './release-api';
import {
  CancelDialog,
  EditDialog,
  PublishDialog,
  type ReleaseDialogProps,
  RollbackDialog,
  ScheduleDialog,
} from './release-dialogs';
import { ReleaseItems } from './ReleaseItems';
import { ReleasePreview } from './ReleasePreview';
import { isOpen, ReleasePill, timeOf } from './status';

const TIME_WORDS = {
  draft: 'Made',
  scheduled: 'Goes live',
  published: 'Went live',
  failed: 'Was due',
  'rolled-back': 'Went live',
  cancelled: 'Made',
} as const;

export function ReleaseScreen(): ReactNode {
  const { id = '' } = useParams();
  const query = useQuery(releaseQuery(id));
  if (query.data !== undefined) return <Release key={id} release={query.data} />;
  return <UnloadedScreen noun="release" query={query} />;
}

function Release({ release }: Pick<ReleaseDialogProps, 'release'>): ReactNode {
  const { resource } = release;
  const { name, status, failure, items, itemCount, otherChanges } = resource;
  const types = [...items.map(({ type }) => type), ...otherChanges.map(({ kind }) => kind)];
  const mayChange = useCan(highestOf(types.map((type) => kindOf(type).editedBy)) ?? 'editor');
  const [previewed, setPreviewed] = useParam('preview');
  const [open, setOpen] = useState<{ Dialog: ComponentType<ReleaseDialogProps> }>();
  const opens = (Dialog: ComponentType<ReleaseDialogProps>) => () => setOpen({ Dialog });
  const waiting = isOpen(resource);

  return (
    <Screen
      title={name}
      lead={<Standing {...resource} />}
      actions={
        <>
          {waiting && (
            <Button
              variant="default"
              leftSection={<IconEye size={16} aria-hidden />}
              onClick={() => setPreviewed('')}
            >
              Preview
            </Button>
          )}
          {mayChange && waiting && (
            <>
              <Button variant="default" onClick={opens(CancelDialog)}>
                Cancel release
              </Button>
              <Button variant="default" onClick={opens(ScheduleDialog)}>
                {status === 'draft' ? 'Schedule' : 'Reschedule'}
              </Button>
              <Button onClick={opens(PublishDialog)}>Publish now</Button>
            </>
          )}
          {mayChange && status === 'published' && (
            <Button
              variant="default"
              leftSection={<IconArrowBackUp size={16} aria-hidden />}
              onClick={opens(RollbackDialog)}
            >
              Roll back
            </Button>
          )}
        </>
      }
    >
      <Stack gap={36}>
        {isOpen(resource) && failure !== null && (
          <Stack gap="xs" component="section">
            <Title order={2}>
              {status === 'failed' ? 'Why it did not go live' : 'Why it will fail as things stand'}
            </Title>
            <Refusal problem={failure as ProblemDocument} />
          </Stack>
        )}
        <section>
          <Group justify="space-between" align="flex-end" wrap="nowrap">
            <div>
              <Title order={2}>{count(itemCount, 'item')}</Title>
              {waiting && (
                <Text size="sm" c="dimmed">
                  Each goes live as it was when it was added. Later edits stay drafts.
                </Text>
              )}
            </div>
            {mayChange && waiting && (
              <Button variant="default" size="xs" flex="none" onClick={opens(EditDialog)}>
                Edit the release
              </Button>
            )}
          </Group>
          <ReleaseItems release={resource} />
        </section>
        {waiting && itemCount > 0 && failure?.trashed === undefined && (
          <section>
            <Title order={2} mb="sm">
              Impact
            </Title>
            <ImpactReport subject={{ type: 'release', id: resource.id }} stamp={resource.version} />
          </section>
        )}
      </Stack>
      {open !== undefined && <open.Dialog release={release} onClose={() => setOpen(undefined)} />}
      {waiting && previewed !== null && (
        <ReleasePreview release={resource} page={previewed} onChange={setPreviewed} />
      )}
    </Screen>
  );
}

function Standing(release: Schemas['Release']): ReactNode {
  const { status, createdAt, createdBy, rollbackOf, rolledBackBy } = release;
  const related = [
    [rollbackOf, 'The release that this undid'],
    [rolledBackBy, 'The rollback'],
  ] as const;
  return (
    <Group component="span" gap="xs" mt={8}>
      <ReleasePill release={release} />
      <span>
        {TIME_WORDS[status]} {exactTime(status === 'cancelled' ? createdAt : timeOf(release))} · {createdBy}
      </span>
      {related.map(
        ([id, words]) =>
          id !== null && (
            <ItemLink key={id} item={{ type: 'release', id }} inline>
              {words}
            </ItemLink>
          ),
      )}
    </Group>
  );
}
