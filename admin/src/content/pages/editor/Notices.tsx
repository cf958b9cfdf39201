import { addressOf } from '../../../app/kinds';
import { Anchor, Button } from '@mantine/core';
import { IconAlertTriangle, IconArrowMoveRight, IconCalendarTime } from '@tabler/icons-react';
import { useMutation } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { Link } from 'react-router';
import { api, send } from '../../../app/api/client';
import { versionOf } from '../../../app/api/versions';
import { useCan } from '../../../app/shell/me';
import { ActionDialog } from '../../../ui/ActionDialog';
import { notifyFailure } from '../../../ui/notify';
import { exactTime } from '../../../ui/When';
import { type Page } from '../page-api';
import { type Release, useSchedule } from './schedule';
import type { PageDraft } from './use-page-draft';
import classes from './editor.module.css';

/** What should be known before editing on: why a save fails, a move that is not live, and what is scheduled. */
export function Notices({
  draft,
  onSelect,
}: {
  draft: PageDraft;
  onSelect: (placeholderId: string) => void;
}): ReactNode {
  const page = draft.resource;
  const scheduled = useSchedule(page.id);
  return (
    <div>
      {draft.state === 'refused' && <Refusal draft={draft} onSelect={onSelect} />}
      {draft.state === 'waiting' && draft.problem?.status === 503 && (
        <div className={classes.notice} data-bad role="alert">
          <IconAlertTriangle size={16} aria-hidden />
          <span>{draft.problem.detail} Meanwhile your changes are kept in this browser.</span>
        </div>
      )}
      {page.publishedPath !== null && page.publishedPath !== page.path && (
        <div className={classes.notice}>
          <IconArrowMoveRight size={16} aria-hidden />
          <span>
            Visitors still find this page at {page.publishedPath}. It moves to {page.path} when you publish.
          </span>
        </div>
      )}
      {scheduled.map((release) => (
        <Scheduled key={release.resource.id} release={release} page={page} />
      ))}
    </div>
  );
}

function Scheduled({ release, page }: { release: Release; page: Page }): ReactNode {
  const { id, at, items, itemCount, failure } = release.resource;
  const item = items.find((one) => one.id === page.id);
  const canCancel = useCan('editor') && itemCount === 1;
  const cancel = useMutation({
    mutationFn: () => send(api.DELETE('/api/releases/{id}', { params: versionOf(release) })),
    onError: notifyFailure,
  });
  const what = { publish: 'Goes live', unpublish: 'Comes off the site', unknown: 'Is part of a release' };
  return (
    <div className={classes.notice} role="status" data-bad={failure !== null || undefined}>
      <IconCalendarTime size={16} aria-hidden />
      <span>
        {what[item?.action ?? 'unknown']} on {exactTime(at ?? '')}
        {item?.action === 'publish' &&
          item.revision !== page.revision &&
          ', without the edits made since it was scheduled'}
        .{failure !== null && ' As things stand, that will fail.'}{' '}
        <Anchor
          component={Link}
          to={addressOf({ type: 'release', id })}
          inherit
          c="inherit"
          underline="always"
        >
          Open the release
        </Anchor>
      </span>
      {canCancel && (
        <Button
          variant="default"
          size="compact-sm"
          fz="xs"
          loading={cancel.isPending}
          onClick={() => cancel.mutate()}
        >
          Cancel the schedule
        </Button>
      )}
    </div>
  );
}

function Refusal({
  draft,
  onSelect,
}: {
  draft: PageDraft;
  onSelect: (placeholderId: string) => void;
}): ReactNode {
  const [isAsking, setAsking] = useState(false);
  const { field = '', detail, status } = draft.problem ?? {};
  const place = draft.resource.placeholders.find(({ id }) => field.startsWith(`contents.${id}`));
  let reason = place === undefined ? detail : `A block in ${place.name} has an error.`;
  if (status === 404) reason = 'This page has been deleted. Restore it from the trash to save your changes.';
  return (
    <div className={classes.notice} data-bad role="alert">
      <IconAlertTriangle size={16} aria-hidden />
      <span>{reason} Meanwhile your changes are kept in this browser.</span>
      <Button
        variant="default"
        size="compact-sm"
        fz="xs"
        onClick={() => (place ? onSelect(place.id) : void draft.flush())}
      >
        {place ? 'Show it' : 'Try again'}
      </Button>
      <Button variant="default" size="compact-sm" fz="xs" onClick={() => setAsking(true)}>
        Discard changes
      </Button>
      {isAsking && (
        <ActionDialog
          title="Discard your unsaved changes?"
          action="Discard"
          isDangerous
          onSubmit={() => Promise.resolve().then(draft.discard)}
          onClose={() => setAsking(false)}
        >
          The page goes back to its last saved draft.
        </ActionDialog>
      )}
    </div>
  );
}
