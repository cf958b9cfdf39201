import { randomUUID } from 'node:crypto';
import { foldCase, listNames } from '../../../engine/index.js';
import { itemKey } from '../server/content.js';
import { NO_RESULT, type PushResult } from '../server/push.schemas.js';
import type { Disk } from './disk.js';
import { type ImpactReport, reportImpact } from './dry-run.js';
import { BrokenFiles, Conflicts, FolderError, Overtaken } from './errors.js';
import { type Folder, readFolder } from './folder.js';
import { LOCK } from './lock.js';
import { compare, markOf, NONE, type Pair } from './pair.js';
import { bytesIn, type PlaceholderMove, type PlannedChange, planPush, toRequest } from './push-plan.js';
import { explainFailure } from './refusals.js';
import type { Server } from './server.js';

export interface PushOptions {
  readonly dryRun?: boolean | undefined;
  readonly name?: string | undefined;
  readonly moves?: readonly PlaceholderMove[] | undefined;
  readonly allowUnplaced?: boolean | undefined;
  readonly overtake?: boolean | undefined;
}

export interface Pushed {
  readonly files: readonly {
    file: string;
    action: PlannedChange['action'] | 'keep';
    from?: string | undefined;
  }[];
  readonly moved: PushResult['moved'];
  readonly release: PushResult['release'];
  /** Of a dry run. */
  readonly impact: ImpactReport | null;
  readonly warnings: readonly string[];
}

/** Makes the live site as the folder has it, in one release. Throws `BrokenFiles` or `Conflicts` if it cannot. */
export async function push(disk: Disk, server: Server, options: PushOptions = {}): Promise<Pushed> {
  try {
    return await pushOnce(disk, server, options);
  } catch (error) {
    if (!(error instanceof Overtaken)) throw error;
    // The next listing says who it was, which may be an interrupted push of this very folder.
    return pushOnce(disk, server, options);
  }
}

async function pushOnce(disk: Disk, server: Server, options: PushOptions): Promise<Pushed> {
  const { dryRun = false, allowUnplaced = false, overtake, name } = options;
  const folder = await readFolder(disk);
  const { pairs, lineage } = await compare(folder, server);
  const plan = planPush(folder, pairs);
  if (plan.problems.length > 0) throw new BrokenFiles(plan.problems);
  if (plan.conflicts.length > 0) throw new Conflicts(plan.conflicts);

  const moves = [...movesOf(folder), ...(options.moves ?? [])];
  const changes = plan.changes.map((change) => toRequest(change, moves));
  // The same edit was made on both sides. CI cannot note that in the lock, so the server does.
  const matching = pairs.filter(
    (pair) =>
      pair.file &&
      pair.local === pair.live &&
      !pair.isLiveLocked &&
      pair.remote?.pushed?.digest !== pair.live,
  );
  const matches = dryRun ? [] : matching.map(({ type, name, live }) => ({ type, name, digest: live }));
  const id = randomUUID();
  const written = new Set([...plan.changes.flatMap(({ pair, former }) => [pair, former]), ...matching]);
  const lastPushOf = (pair: Pair): string | undefined => (written.has(pair) ? id : pair.remote?.pushed?.id);
  // Even a commit that changes nothing is noted: the next one builds on it, and an older one must not follow it.
  const head = dryRun
    ? undefined
    : lineage.describe(
        pairs.flatMap((pair) => {
          const isHeld = written.has(pair) || pair.local === (pair.remote?.pushed?.digest ?? NONE);
          const last = lastPushOf(pair);
          return last === undefined ? [] : { item: pair, id: last, isHeld };
        }),
      );
  let result = NO_RESULT;
  if (changes.length + matches.length > 0 || head !== undefined) {
    const commit = lineage.head?.uncommitted.size === 0 ? lineage.head.commit : undefined;
    const origin = { id, folder: folder.manifest.id, commit, head };
    result = await server
      .push(
        {
          mode: dryRun ? 'dry-run' : 'publish',
          ...origin,
          name,
          changes,
          matches,
          allowUnplaced,
          overtake,
        },
        bytesIn(folder),
      )
      .catch((error: unknown) => {
        throw explainFailure(error, folder);
      });
  }

  const untracked = pairs.filter((pair) => pair.isUntracked).map(({ path }) => path);
  const behind = pairs.filter((pair) => pair.isBehind && !pair.isUntracked).map(({ path }) => path);
  const warnings = [
    ...result.warnings,
    ...warningOf(
      'Not pushed, since layouts and components end in .hbs, assets in .css, .js or .mjs, and settings in .yaml',
      folder.ignored,
    ),
    ...warningOf('Only on the server, until a pull fetches them', untracked),
    ...warningOf('Changed on the server and left as they are, until a pull fetches them', behind),
    ...warningOf(
      'These moves do nothing, since no layout of this push drops such a placeholder',
      idleMoves(options, result),
    ),
    ...(dryRun ? [] : await updateLock(folder, pairs, result, lastPushOf)),
  ];
  return {
    files: plan.changes.map(({ pair, action, former }) => ({ file: pair.path, action, from: former?.path })),
    moved: result.moved,
    release: result.release,
    impact: dryRun ? await reportImpact(result, folder, server, allowUnplaced) : null,
    warnings,
  };
}

function warningOf(heading: string, names: readonly string[]): string[] {
  return names.length === 0 ? [] : [`${heading}: ${listNames(names)}.`];
}

/** Those of the manifest are meant to outlive their push. One that is given for this push alone is likely misspelt. */
function idleMoves({ moves = [] }: PushOptions, { moved }: PushResult): string[] {
  const isMade = ({ layout, from }: PlaceholderMove): boolean =>
    moved.some(
      (one) =>
        foldCase(one.from) === foldCase(from) && foldCase(one.layout) === foldCase(layout ?? one.layout),
    );
  return moves
    .filter((move) => !isMade(move))
    .map(({ layout, from, to }) => `${layout === undefined ? '' : `${layout}:`}${from}=${to}`);
}

function movesOf({ manifest }: Folder): PlaceholderMove[] {
  return Object.entries(manifest.moves).flatMap(([layout, move]) =>
    Object.entries(move).map(([from, to]) => ({ layout, from, to })),
  );
}

/** The release is live by now, so a lock that cannot be written, as in a read-only checkout, is only a warning. */
async function updateLock(
  folder: Folder,
  pairs: readonly Pair[],
  { saved }: PushResult,
  lastPushOf: (pair: Pair) => string | undefined,
): Promise<string[]> {
  const digests = new Map(saved.map((item) => [itemKey(item), item.digest ?? NONE]));
  for (const pair of pairs) {
    const digest = digests.get(itemKey(pair));
    if (digest !== undefined || pair.draft === undefined) pair.lockDraft(undefined);
    if (digest !== undefined || pair.local === pair.live)
      pair.lockLive(markOf(digest ?? pair.live, lastPushOf(pair)));
  }
  try {
    await folder.lock.save(folder.disk);
    return [];
  } catch (error) {
    if (!(error instanceof FolderError)) throw error;
    return [`${LOCK} is not up to date. ${error.message}`];
  }
}
