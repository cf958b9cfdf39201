import { randomUUID } from 'node:crypto';
import { setTimeout as delay } from 'node:timers/promises';
import { itemKey } from '../server/content.js';
import { type Disk, signatureOf } from './disk.js';
import { BrokenFiles, type Conflict, type FileProblem, FolderError, Overtaken } from './errors.js';
import { foldersOf } from './file-names.js';
import { type Folder, readFolder } from './folder.js';
import { LOCK } from './lock.js';
import { MANIFEST } from './manifest.js';
import { compare, type Pair } from './pair.js';
import { bytesIn, type PlannedChange, planPush, toRequest } from './push-plan.js';
import { explainFailure } from './refusals.js';
import { NoAnswer, problemIn, type Server } from './server.js';

/** Polling sees a file however it was replaced, also on the shared and mounted disks that send no events. */
const POLL_MS = 150;
const RETRY_MS = 1_000;

export type WatchEvent =
  | { readonly event: 'ready' | 'online' }
  | { readonly event: 'saved'; readonly file: string }
  /** A deletion or a rename, which no draft can hold. */
  | { readonly event: 'needs-push'; readonly file: string }
  | ({ readonly event: 'problem' } & FileProblem)
  | ({ readonly event: 'conflict' } & Conflict)
  | { readonly event: 'offline'; readonly message: string };

/** Keeps the drafts as the folder has them, until `stop` aborts. Nothing goes live. */
export async function watch(
  disk: Disk,
  server: Server,
  tell: (event: WatchEvent) => void,
  stop: AbortSignal,
): Promise<void> {
  const look = async (): Promise<string> => signatureOf(await disk.list([...foldersOf(), MANIFEST, LOCK]));
  const isStopped = (): boolean => stop.aborted;
  let [seen, handled, isReady, isOffline] = [await look(), '', false, false];
  let told = new Set<string>();
  // It knows its own drafts by this, even after git has put an older lock in place.
  const id = randomUUID();

  while (!isStopped()) {
    const [previous, current] = [seen, await look()];
    seen = current;
    // A save can take several steps, so the folder must hold still for a moment.
    if (current === previous && current !== handled) {
      try {
        const events = await saveDrafts(disk, server, id, isReady);
        if (isOffline) tell({ event: 'online' });
        // What stays wrong is said once.
        for (const event of events)
          if (event.event === 'saved' || !told.has(JSON.stringify(event))) tell(event);
        if (!isReady) tell({ event: 'ready' });
        told = new Set(events.map((event) => JSON.stringify(event)));
        [handled, isReady, isOffline] = [current, true, false];
      } catch (error) {
        if (isStopped()) return;
        // The next listing says who it was.
        const isRace = error instanceof Overtaken;
        if (!isRace && !(isReady && mayPass(error))) throw error;
        if (!isRace && !isOffline) tell({ event: 'offline', message: (error as Error).message });
        isOffline ||= !isRace;
      }
    }
    await delay(isOffline ? RETRY_MS : POLL_MS, undefined, { signal: stop }).catch(() => undefined);
  }
}

/** A refusal such as that of a revoked token will not, and nor will a fault in this program. */
function mayPass(error: unknown): boolean {
  const status = problemIn(error)?.status as number | undefined;
  return status === undefined ? error instanceof NoAnswer : status >= 500 || status === 429;
}

async function saveDrafts(disk: Disk, server: Server, id: string, isReady: boolean): Promise<WatchEvent[]> {
  try {
    return await saveFolder(await readFolder(disk), server, id);
  } catch (error) {
    if (error instanceof BrokenFiles) return error.problems.map(toEvent);
    // Such as a folder that git has half checked out.
    if (error instanceof FolderError && isReady) return [toEvent({ code: 'folder', message: error.message })];
    throw error;
  }
}

async function saveFolder(folder: Folder, server: Server, id: string): Promise<WatchEvent[]> {
  const { pairs } = await compare(folder, server, id);
  const plan = planPush(folder, pairs);
  const dropsLayout = plan.changes.some(({ pair, action }) => pair.type === 'layout' && action === 'delete');
  // A new layout may be the dropped one under another name, and a draft would take that name.
  const mustWait = ({ pair, action }: PlannedChange): boolean =>
    action === 'delete' ||
    action === 'rename' ||
    (dropsLayout && pair.type === 'layout' && !pair.remote?.item);
  const events: WatchEvent[] = [
    ...plan.problems.map(toEvent),
    ...plan.conflicts.map((conflict) => ({ event: 'conflict' as const, ...conflict })),
    ...plan.changes.filter(mustWait).map(({ pair }) => ({ event: 'needs-push' as const, file: pair.path })),
  ];
  const edited = plan.changes.filter((change) => !mustWait(change)).map(({ pair }) => pair);
  let due = [...edited.filter((pair) => pair.local !== pair.draft?.digest), ...pairs.filter(isUndone)];

  while (due.length > 0) {
    const changes = due.map((pair) => toRequest({ pair, action: 'update' }));
    try {
      const { saved } = await server.push(
        {
          mode: 'drafts',
          id,
          folder: folder.manifest.id,
          changes,
          matches: [],
        },
        bytesIn(folder),
      );
      const digests = new Map(saved.map((item) => [itemKey(item), item.digest ?? undefined]));
      for (const pair of due) {
        if (pair.hasSeenLive) pair.lockLive();
        pair.lockDraft(pair.local === pair.live ? undefined : digests.get(itemKey(pair)));
        events.push({ event: 'saved', file: pair.path });
      }
      break;
    } catch (error) {
      const failure = explainFailure(error, folder);
      if (!(failure instanceof BrokenFiles)) throw failure;
      events.push(...failure.problems.map(toEvent));
      // One file's error does not hold up the others.
      const rest = due.filter(({ path }) => !failure.problems.some(({ file }) => file === path));
      due = rest.length < due.length ? rest : [];
    }
  }
  await folder.lock.save(folder.disk);
  return events;
}

/** The file is back at what is live, and the draft still has the edit that a watch saved. */
function isUndone(pair: Pair): boolean {
  const { file, local, live, draft, remote } = pair;
  const isWatched = draft !== undefined && remote?.pushedDraft?.digest === draft.digest;
  return file !== undefined && local === live && isWatched && pair.mayReplaceDraft;
}

function toEvent(problem: FileProblem): WatchEvent {
  return { event: 'problem', ...problem };
}
