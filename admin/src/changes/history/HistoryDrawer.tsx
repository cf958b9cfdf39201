import { type ItemRef, kindOf } from '../../app/kinds';
import { hasUnsavedWork } from '../../ui/leave-guard';
import { useFocusReturn } from '../../ui/use-focus-return';
import { Refusal, useConsent } from '../releases/Refusal';
import { Button, Drawer, Group, NativeSelect, Stack, Text, TextInput } from '@mantine/core';
import { IconHistory, IconRestore } from '@tabler/icons-react';
import { useMutation, useQuery } from '@tanstack/react-query';
import { type ReactNode, useCallback, useEffect, useState } from 'react';
import { problemOf, type Tagged } from '../../app/api/client';
import { useCan } from '../../app/shell/me';
import { Loaded } from '../../ui/Loaded';
import { notifyDone, notifyFailure } from '../../ui/notify';
import { ProblemAlert } from '../../ui/ProblemAlert';
import { useList } from '../../ui/use-list';
import { Comparison } from './Comparison';
import { RevisionList } from './RevisionList';
import { listRevisions, readItem, restoreRevision, type Revision } from './revisions';
import classes from './history.module.css';

interface Stored {
  readonly version: number;
  readonly publishedRevision: number | null;
}

interface HistoryProps<Resource> extends ItemRef {
  draft: {
    readonly resource: Resource;
    readonly flush: () => Promise<Tagged<Resource> | undefined>;
    readonly adopt: (latest: Tagged<Resource>) => void;
  };
  onClose: () => void;
}

/** An item's revisions, what differs between any two, and restoring one. */
export function HistoryDrawer<Resource extends Stored>({
  opened,
  ...props
}: HistoryProps<Resource> & { opened: boolean }): ReactNode {
  return (
    <Drawer
      opened={opened}
      onClose={props.onClose}
      title={props.name === undefined ? 'History' : `History of ${props.name}`}
      size={1040}
      classNames={{ content: classes.drawer, body: classes.body }}
    >
      <History {...props} />
    </Drawer>
  );
}

/** The drawer for a kind that is live on save, whose screen keeps no draft open. It is open while it is mounted. */
export function ItemHistory(props: {
  item: ItemRef;
  onRestored?: () => unknown;
  onClose: () => void;
}): ReactNode {
  const { item, onRestored, onClose } = props;
  const { data, error, refetch } = useQuery({
    queryKey: ['item', item.type, item.id],
    queryFn: () => readItem(item),
    gcTime: 0,
  });
  useFocusReturn();
  useEffect(() => {
    if (error === null) return;
    notifyFailure(error);
    onClose();
  }, [error, onClose]);
  const flush = useCallback(
    () => Promise.resolve(onRestored && hasUnsavedWork() ? undefined : data),
    [data, onRestored],
  );
  if (data === undefined) return null;
  const adopt = (): void => void Promise.all([refetch(), onRestored?.()]);
  return (
    <HistoryDrawer opened {...item} draft={{ resource: data.resource, flush, adopt }} onClose={onClose} />
  );
}

export function HistoryButton(props: { size?: 'xs'; onClick: () => void }): ReactNode {
  return (
    <Button variant="default" flex="none" leftSection={<IconHistory size={16} aria-hidden />} {...props}>
      History
    </Button>
  );
}

function History<Resource extends Stored>(props: HistoryProps<Resource>): ReactNode {
  const { type, id, draft } = props;
  const { flush } = draft;
  useEffect(() => void flush(), [flush]);
  const list = useList(['revisions', type, id, draft.resource.version], (paging) =>
    listRevisions({ type, id }, paging),
  );
  const [chosen, setChosen] = useState<number>();
  return (
    <Loaded query={list}>
      {(revisions) => {
        const revision =
          revisions.find((one) => (chosen === undefined ? one.draft : one.number === chosen)) ?? revisions[0];
        if (revision === undefined) return null;
        return (
          <div className={classes.history}>
            <RevisionList
              list={list}
              chosen={revision.number}
              isAutosaved={kindOf(type).isLiveOnSave !== true}
              onChoose={setChosen}
            />
            <Detail key={revision.number} {...props} revision={revision} revisions={revisions} />
          </div>
        );
      }}
    </Loaded>
  );
}

function Detail<Resource extends Stored>(
  props: HistoryProps<Resource> & { revision: Revision; revisions: readonly Revision[] },
): ReactNode {
  const { type, id, draft, revision, revisions, onClose } = props;
  const { number, draft: isDraft } = revision;
  const live = draft.resource.publishedRevision;
  const others = comparable(revisions, live).filter((other) => other.number !== number);
  // The draft is best understood against what is live, and an old revision against the one before it.
  const usual =
    others.find((other) => isDraft && other.published) ??
    others.find((other) => other.number < number) ??
    others[0];
  const [asked, setAsked] = useState<number>();
  const other = asked ?? usual?.number;
  const hasDraft = revisions.some((one) => one.draft && !one.published);
  const [path, setPath] = useState<string>();
  const { editedBy, isLiveOnSave = false } = kindOf(type);
  const mayRestore = useCan(editedBy);
  const goesLive = isLiveOnSave && live !== null && !isDraft && !revision.published;
  const consent = useConsent();
  // The way back from the draft is to what is live.
  const target = isDraft ? live : number;
  const restore = useMutation({
    async mutationFn(restored: number) {
      const saved = await draft.flush();
      if (saved === undefined)
        throw new Error('Your latest changes are not saved. Close the history and see to them first.');
      draft.adopt(
        (await restoreRevision({ type, id }, restored, saved.etag, {
          path,
          ...consent.given,
        })) as Tagged<Resource>,
      );
    },
    onSuccess(_, restored) {
      notifyDone(
        restored === live
          ? 'The draft is discarded. It stays in the history.'
          : goesLive
            ? `Revision ${restored} is restored, and visitors see it now.`
            : `Revision ${restored} is now the draft. The earlier draft stays in the history.`,
      );
      onClose();
    },
    onError(error) {
      const { code, current, etag } = problemOf(error);
      if (code === 'path-taken' && type === 'page') setPath(path ?? '');
      if (code === 'version-conflict') draft.adopt({ resource: current as Resource, etag: etag as string });
    },
  });

  return (
    <Stack className={classes.detail} role="region" aria-label={`Revision ${number}`} tabIndex={0}>
      <Group justify="space-between" align="flex-end">
        {other === undefined ? (
          <Text c="dimmed" size="sm">
            This is the only revision so far.
          </Text>
        ) : (
          <NativeSelect
            label={`Compare revision ${number} with`}
            value={other}
            onChange={(event) => setAsked(Number(event.target.value))}
            data={others.map((option) => ({ value: String(option.number), label: nameOf(option) }))}
          />
        )}
        {mayRestore && target !== null && !(isDraft && revision.published) && (
          <Button
            leftSection={<IconRestore size={16} aria-hidden />}
            loading={restore.isPending}
            onClick={() => restore.mutate(target)}
          >
            {isDraft ? 'Discard the draft' : `Restore revision ${number}`}
          </Button>
        )}
      </Group>
      {mayRestore && goesLive && (
        <Text size="sm">
          Restoring is live at once. What is live now{hasDraft ? ' and the waiting draft stay' : ' stays'} in
          the history.
        </Text>
      )}
      {isLiveOnSave ? (
        <Refusal problem={restore.error ? problemOf(restore.error) : undefined} consent={consent} />
      ) : (
        <ProblemAlert error={restore.error} />
      )}
      {path !== undefined && (
        <TextInput
          label="Restore at this path"
          value={path}
          onChange={(event) => setPath(event.target.value)}
        />
      )}
      {other !== undefined && (
        <>
          <Text size="xs" c="dimmed">
            What changed from revision {Math.min(number, other)} to revision {Math.max(number, other)}
          </Text>
          <Comparison subject={{ type, id }} from={Math.min(number, other)} to={Math.max(number, other)} />
        </>
      )}
    </Stack>
  );
}

type Comparable = Pick<Revision, 'number' | 'draft' | 'published'>;

/** After much autosaving, the live revision lies beyond those that have been read. */
function comparable(revisions: readonly Revision[], live: number | null): readonly Comparable[] {
  if (live === null || revisions.some(({ number }) => number === live)) return revisions;
  return [...revisions, { number: live, draft: false, published: true }];
}

function nameOf({ number, draft, published }: Comparable): string {
  return [`Revision ${number}`, published && 'live', draft && !published && 'the draft']
    .filter(Boolean)
    .join(', ');
}
