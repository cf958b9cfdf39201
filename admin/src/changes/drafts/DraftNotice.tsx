import { Button, Group, Stack, Text } from '@mantine/core';
import { useMutation, useQuery } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { Link } from 'react-router';
import { api, problemOf, type Schemas, send } from '../../app/api/client';
import { namedVersionOf, shownVersionOf } from '../../app/api/versions';
import { type ItemRef, kindOf, routeOf } from '../../app/kinds';
import { useCan } from '../../app/shell/me';
import { ItemLink, TextLink } from '../../ui/Item';
import { hasUnsavedWork } from '../../ui/leave-guard';
import { notifyDone } from '../../ui/notify';
import { exactTime, When } from '../../ui/When';
import { Comparison } from '../history/Comparison';
import { type ItemState, readItem, restoreRevision } from '../history/revisions';
import { refreshIfStale } from '../releases/checks';
import { Refusal, useConsent } from '../releases/Refusal';
import type { Opened } from './use-opened';
import classes from './drafts.module.css';

const MOST_NOTICES = 3;
const SMALL = { variant: 'default', size: 'xs' } as const;

interface DraftNoticeProps {
  item: ItemRef;
  state: ItemState;
  lead: string;
  /** The button that opens the draft, or leaves it. */
  edit?: { label: string; onClick: () => unknown } | undefined;
  /** The draft is published or discarded, and an editor must show that in place of what it holds. */
  onSettled?: () => unknown;
}

/** Says that a draft waits, and offers all that can be done with it. */
export function DraftNotice({ item, state, lead, edit, onSettled }: DraftNoticeProps): ReactNode {
  const { id, revision, publishedRevision, scheduled, updatedAt, updatedBy } = state;
  const canEdit = useCan(kindOf(item.type).editedBy);
  const [showsChanges, setShowsChanges] = useState(false);
  const consent = useConsent();
  const settle = useMutation({
    async mutationFn(verb: 'publish' | 'discard') {
      // A draft that nobody here has seen is left alone.
      const seen = (await shownVersionOf('draft', state, readItem(item), 'Look at it, and try again.'))
        .header['If-Match'];
      const params = namedVersionOf(id, seen);
      await (
        verb === 'discard' && publishedRevision !== null
          ? restoreRevision(item, publishedRevision, seen, {})
          : send(api.POST(`${routeOf(item.type)}/publish`, { params, body: consent.given }))
      ).catch(refreshIfStale);
      await onSettled?.();
      notifyDone(
        verb === 'publish' ? 'The draft is live.' : 'The draft is discarded. It stays in the history.',
      );
    },
  });
  const unlessUnsaved = (act: () => unknown) => () => {
    if (!onSettled || !hasUnsavedWork() || confirm('Your latest changes are not saved. Go on without them?'))
      act();
  };
  const [next] = scheduled;
  return (
    <Stack
      component="section"
      aria-label={`Draft of ${item.name ?? `the ${kindOf(item.type).noun}`}`}
      gap="xs"
      className={classes.notice}
    >
      <Text size="sm">
        <b>{lead}</b> {updatedBy} saved it <When time={updatedAt} />.{' '}
        {next?.revision === revision ? (
          <>
            It goes live on {exactTime(next.at)}, in{' '}
            <ItemLink item={{ type: 'release', id: next.release }} inline>
              {next.name}
            </ItemLink>
            .
          </>
        ) : (
          'Visitors do not see it until it is published.'
        )}
      </Text>
      <Group gap="xs">
        {publishedRevision !== null && (
          <Button {...SMALL} aria-expanded={showsChanges} onClick={() => setShowsChanges(!showsChanges)}>
            {showsChanges ? 'Hide changes' : 'Show changes'}
          </Button>
        )}
        {canEdit && (
          <>
            {edit && (
              <Button {...SMALL} onClick={unlessUnsaved(edit.onClick)}>
                {edit.label}
              </Button>
            )}
            <Button {...SMALL} component={Link} to={`/releases/new?item=${id}`}>
              Put in a release
            </Button>
            {publishedRevision !== null && (
              <Button
                {...SMALL}
                disabled={settle.isPending}
                onClick={unlessUnsaved(() => settle.mutate('discard'))}
              >
                Discard
              </Button>
            )}
            <Button
              size="xs"
              disabled={settle.isPending}
              onClick={unlessUnsaved(() => settle.mutate('publish'))}
            >
              Publish
            </Button>
          </>
        )}
      </Group>
      <Refusal problem={settle.error ? problemOf(settle.error) : undefined} consent={consent} />
      {showsChanges && publishedRevision !== null && (
        <Comparison subject={item} from={publishedRevision} to={revision} />
      )}
    </Stack>
  );
}

/** Above the editor of one item. */
export function OpenedNotice({ opened }: { opened: Opened }): ReactNode {
  const { item, latest, isDraft, reopen } = opened;
  const { status } = latest.resource;
  if (status === 'published') return null;
  const edit = { label: isDraft ? 'Edit what is live' : 'Edit the draft', onClick: () => reopen(!isDraft) };
  return (
    <DraftNotice
      item={item}
      state={latest.resource}
      lead={isDraft ? 'This is the draft.' : 'A draft is waiting. Below is what is live.'}
      edit={status === 'changed' ? edit : undefined}
      onSettled={reopen}
    />
  );
}

/** Above a list of items of one kind. */
export function DraftNotices(props: {
  type: Schemas['WaitingDraft']['type'];
  status?: 'changed';
  onEdit?: (draft: ItemRef) => unknown;
}): ReactNode {
  const { type, status, onEdit } = props;
  const { data } = useQuery({
    queryKey: ['drafts', type, status],
    queryFn: () => send(api.GET('/api/drafts', { params: { query: { type, status, limit: MOST_NOTICES } } })),
  });
  return (
    <>
      {data?.items.map((draft) => (
        <DraftNotice
          key={draft.id}
          item={{ type, id: draft.id, name: draft.name }}
          state={draft}
          lead={`A draft of the ${kindOf(type).noun} “${draft.name}” is waiting.`}
          edit={onEdit && { label: 'Edit the draft', onClick: () => onEdit(draft) }}
        />
      ))}
      {typeof data?.next === 'string' && (
        <Text size="sm" mb="md">
          More drafts are waiting.{' '}
          <TextLink to="/releases/new" inline>
            Choose among all of them for a release
          </TextLink>
          .
        </Text>
      )}
    </>
  );
}
