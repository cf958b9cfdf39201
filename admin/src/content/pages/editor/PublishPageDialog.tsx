import { Switch, Text } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { api, problemOf, send } from '../../../app/api/client';
import { componentsQuery } from '../../../app/api/queries';
import { useCan } from '../../../app/shell/me';
import { Comparison } from '../../../changes/history/Comparison';
import { inFuture } from '../../../changes/releases/checks';
import type { Held } from '../../../changes/releases/Refusal';
import type { Intent } from '../../../changes/releases/ScheduledWork';
import { ScheduleField } from '../../../changes/releases/ScheduleField';
import { blocksIn, nameOf, typeOf } from '../../../editors/blocks/blocks';
import { ActionDialog } from '../../../ui/ActionDialog';
import { notifyDone } from '../../../ui/notify';
import { QuietButton } from '../../../ui/QuietButton';
import { exactTime } from '../../../ui/When';
import { useOnwardRedirect } from '../dialogs/use-onward-redirect';
import { Mapping } from './Mapping';
import type { PageDraft } from './use-page-draft';
import classes from './editor.module.css';

interface Missing {
  readonly type: 'layout' | 'component';
  readonly id: string;
  readonly name: string;
}

interface Stranded {
  readonly placeholder: string;
  readonly placeholderId: string;
}

interface PublishPageDialogProps {
  draft: PageDraft;
  action: 'publish' | 'unpublish';
  intent?: Intent;
  onClose: () => void;
}

/** Publishes or unpublishes, now or at a set time. A refusal that has a way out turns into a question. */
export function PublishPageDialog({ draft, action, intent, onClose }: PublishPageDialogProps): ReactNode {
  const page = draft.resource;
  const isDesigner = useCan('designer');
  const [isLater, setLater] = useState(intent === 'later');
  const [at, setAt] = useState<string | null>(null);
  const [missing, setMissing] = useState<readonly Missing[]>([]);
  const [stranded, setStranded] = useState<readonly Stranded[]>([]);
  const [move, setMove] = useState<Record<string, string>>({});
  const [showsChanges, setShowsChanges] = useState(false);
  const unfinished = useUnfinished(draft);
  const [held, setHeld] = useState<readonly Held[]>([]);
  const redirect = useOnwardRedirect(page);
  const isPublish = action === 'publish';
  const verb = isPublish ? 'Publish' : 'Unpublish';

  async function release(): Promise<void> {
    const { version, path } = (await draft.current()).resource;
    const items = [
      ...missing.map(({ type, id }) => ({ type, id, action })),
      { type: 'page' as const, id: page.id, action, version, move: stranded.length > 0 ? move : undefined },
    ];
    const timing = isLater ? { at: inFuture(at) ?? '' } : { publish: true };
    const allowUnplaced = stranded.some(({ placeholderId }) => !(placeholderId in move));
    const name = `${verb} the page "${path}"`.slice(0, 200);
    const overtake = intent === 'overtake' || held.length > 0;
    await redirect.save();
    // The dialog has listed what links to a page that is to go.
    const body = { name, items, allowUnplaced, overtake, breakLinks: !isPublish, ...timing };
    try {
      await send(api.POST('/api/releases', { body }));
    } catch (error) {
      const problem = problemOf(error);
      if (problem.code === 'not-published' && missing.length === 0) setMissing(problem.missing as Missing[]);
      // What a layout that goes with the page takes from a route is for the layout's own dialog to settle.
      else if (problem.code === 'content-would-be-unplaced' && (problem.routes as unknown[]).length === 0)
        setStranded(problem.unplaced as Stranded[]);
      else if (problem.code === 'held-by-release') setHeld(problem.held as Held[]);
      else if (problem.code === 'version-conflict') {
        await draft.reload();
        throw new Error('Someone else has just changed this page. Look it over first.', { cause: error });
      } else throw error;
      throw new Error('Nothing has been published yet.', { cause: error });
    }
    await draft.reload();
    if (!isLater) notifyDone(isPublish ? `${path} is live.` : `${path} is off the site.`);
  }

  const isBlocked = (isPublish && unfinished.length > 0) || (missing.length > 0 && !isDesigner);
  return (
    <ActionDialog
      title={`${verb} this page`}
      action={isLater ? 'Schedule' : `${verb} ${missing.length > 0 && isDesigner ? 'together' : 'now'}`}
      isDangerous={!isPublish}
      affects={isPublish ? undefined : { type: 'page', id: page.id }}
      size={showsChanges || stranded.length > 0 ? 620 : undefined}
      disabled={isBlocked || (isLater && at === null)}
      onSubmit={release}
      onClose={onClose}
    >
      <Text size="sm">
        {isPublish
          ? `Visitors will see this draft at ${page.path}.${isLater ? ' Edits made after scheduling are not included.' : ''}`
          : `Visitors will no longer find anything at ${page.publishedPath ?? page.path}. The draft stays.`}
      </Text>
      {isPublish && page.publishedRevision !== null && (
        <>
          <QuietButton onClick={() => setShowsChanges(!showsChanges)}>
            {showsChanges ? 'Hide' : 'Show'} what differs from the live page
          </QuietButton>
          {showsChanges && (
            <Comparison
              subject={{ type: 'page', id: page.id }}
              from={page.publishedRevision}
              to={page.revision}
            />
          )}
        </>
      )}
      {isPublish && unfinished.length > 0 && (
        <Obstacle items={unfinished}>Finish or remove these blocks first:</Obstacle>
      )}
      {held.length > 0 && (
        <Obstacle
          items={held.map(
            ({ type, name, release: { at: time } }) => `The ${type} ${name}, due on ${exactTime(time)}`,
          )}
        >
          These hold work that is scheduled for later. If you go ahead, it goes live early:
        </Obstacle>
      )}
      {missing.length > 0 && (
        <Obstacle items={missing.map(({ type, name }) => `The ${type} ${name}`)}>
          {isDesigner
            ? 'The page needs these, which are not live yet. They can go live with it:'
            : 'The page needs these, which are not live yet. Ask a designer to publish them:'}
        </Obstacle>
      )}
      {stranded.length > 0 && (
        <>
          <Obstacle items={[]}>
            The live layout has no placeholder for this content, so visitors would not see it. Choose a place
            for it, or keep it out of view.
          </Obstacle>
          <Mapping
            sources={stranded.map(({ placeholderId: id, placeholder: name }) => ({
              id,
              name,
              entries: draft.lists.get(id) ?? [],
            }))}
            targets={page.placeholders
              .filter(({ live }) => live || missing.length > 0)
              .map(({ name }) => name)}
            value={move}
            onChange={setMove}
          />
        </>
      )}
      {!isPublish && redirect.field}
      <Switch label={`${verb} later`} checked={isLater} onChange={({ target }) => setLater(target.checked)} />
      {isLater && (
        <ScheduleField label={isPublish ? 'Goes live' : 'Comes off the site'} value={at} onChange={setAt} />
      )}
    </ActionDialog>
  );
}

/** A line for each block that lacks a required property. */
function useUnfinished({ resource, lists }: PageDraft): string[] {
  const { data: components = [] } = useQuery(componentsQuery);
  return resource.placeholders.flatMap(({ id, name }) =>
    (lists.get(id) ?? []).flatMap((outer, index) =>
      blocksIn([outer]).flatMap((block) => {
        const lack = typeOf(block).lack?.(block, components);
        return lack === undefined ? [] : [`${nameOf(block)}, block ${index + 1} of ${name}: ${lack}`];
      }),
    ),
  );
}

function Obstacle({ items, children }: { items: readonly string[]; children: string }): ReactNode {
  return (
    <div role="alert" className={classes.obstacle}>
      {children}
      {items.length > 0 && (
        <ul>
          {items.map((item) => (
            <li key={item}>{item}</li>
          ))}
        </ul>
      )}
    </div>
  );
}
