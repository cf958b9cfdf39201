import { isPlainFile, itemKey } from '../server/content.js';
import { type Disk, signatureOf } from './disk.js';
import { type Conflict, type FileProblem, FolderError } from './errors.js';
import { foldersOf, itemAt, SIDECAR } from './file-names.js';
import { listSources, markersIn, readFolder } from './folder.js';
import { writeItem } from './item-file.js';
import { FORMAT, MANIFEST, writeManifest } from './manifest.js';
import { merge } from './merge.js';
import { compare, NONE, type Pair } from './pair.js';
import type { Server } from './server.js';

export type PullOutcome =
  | 'added'
  | 'updated'
  | 'removed'
  | 'merged'
  /** Only the folder has changed. */
  | 'kept'
  | 'kept-deleted'
  /** Both have, and the file has markers. */
  | 'conflict'
  /** Both have replaced an image or a font, and the folder's stays. */
  | 'conflict-replaced'
  | 'conflict-deleted-here'
  | 'conflict-deleted-there';

export interface PullOptions {
  /** Whose drafts to take in place of what is live: all, or those of these files. */
  readonly drafts?: boolean | readonly string[] | undefined;
}

export interface PullResult {
  /** `draftBy` is given where a draft was taken in. */
  readonly files: readonly { file: string; outcome: PullOutcome; draftBy?: string | undefined }[];
  readonly unchanged: number;
  /** Files that were left as they are because they cannot be read. */
  readonly problems: readonly FileProblem[];
  /** Unpublished work that the folder does not have. */
  readonly drafts: readonly Conflict[];
  readonly warnings: readonly string[];
}

interface Step {
  readonly outcome?: PullOutcome;
  /** Null removes the file. */
  readonly text?: string | null;
  /** Of the server's version. */
  readonly digest?: string;
}

const HASH = /^sha256: "?(\w+)"?\n/m;

/** Takes the server's changes into the folder, and loses none of the folder's. */
export async function pull(
  disk: Disk,
  server: Server,
  { drafts = false }: PullOptions = {},
): Promise<PullResult> {
  const stored = await readFolder(disk, { mayBeNew: true });
  const { manifest } = stored;
  // Files that are in the way of the new format would be published by the next push.
  const [inTheWay] = (await disk.list(foldersOf().slice(foldersOf(manifest.format).length))).keys();
  const folder =
    inTheWay === undefined ? { ...stored, manifest: { ...manifest, format: FORMAT } as const } : stored;
  const problems = [...folder.problems];
  const pairs = (await compare(folder, server)).pairs.filter((pair) => {
    const isSame = [pair.live, pair.draft?.digest].includes(pair.local);
    const markers = pair.file && !isSame ? markersIn(pair.file) : undefined;
    if (markers !== undefined) problems.push(markers);
    return markers === undefined;
  });
  const drafted = withDraftsOf(pairs, drafts);
  const steps = await server.forEach(pairs, async (pair) => ({
    pair,
    ...(await stepFor(pair, server, drafted.has(pair))),
  }));
  if (signatureOf(await listSources(disk, folder.manifest)) !== folder.signature)
    throw new FolderError('A file was saved during the pull, so nothing was written. Pull again.');

  if (folder.isNew || folder.manifest.format !== manifest.format) await writeManifest(disk, folder.manifest);
  const unseen: Conflict[] = [];
  try {
    for (const { pair, text, digest = NONE } of steps) {
      if (text !== undefined) await write(disk, pair, text, () => server.bytes(pair, digest));
      pair.lockLive();
      if (drafted.has(pair) || pair.draft === undefined) pair.lockDraft(pair.draft?.digest);
      else if (text === null) pair.lockDraft(undefined);
      if (!pair.mayReplaceDraft) unseen.push(pair.draftConflict);
    }
  } finally {
    await folder.lock.save(disk);
  }
  return {
    files: steps.flatMap(({ pair, outcome }) => {
      const isTaken = drafted.has(pair) && outcome?.startsWith('kept') === false;
      return outcome === undefined
        ? []
        : { file: pair.path, outcome, draftBy: isTaken ? pair.remote?.draft?.by : undefined };
    }),
    unchanged: steps.filter(({ pair, outcome }) => outcome === undefined && pair.file !== undefined).length,
    problems,
    drafts: unseen,
    warnings:
      inTheWay === undefined
        ? []
        : [
            `Only layouts, components and assets are pulled, since ${inTheWay} stands where the rest would go. Move it, or set "format" to ${FORMAT} in ${MANIFEST} to make it part of the design.`,
          ],
  };
}

/** Null removes the file. A plain file's text is its hash, and what goes into its sidecar. */
async function write(
  disk: Disk,
  pair: Pair,
  text: string | null,
  download: () => Promise<Buffer>,
): Promise<void> {
  const put = (path: string, data: string | Buffer | null): Promise<void> =>
    data === null ? disk.remove(path) : disk.write(path, data);
  if (!isPlainFile(pair)) return put(pair.path, text);
  const hash = HASH.exec(text ?? '')?.[1];
  if (hash !== pair.file?.content.sha256) await put(pair.path, hash === undefined ? null : await download());
  await put(pair.path + SIDECAR, text?.replace(HASH, '') || null);
}

function withDraftsOf(pairs: readonly Pair[], drafts: boolean | readonly string[]): Set<Pair> {
  if (typeof drafts === 'boolean') return new Set(drafts ? pairs : []);
  return new Set(
    drafts.map((file) => {
      const item = itemAt(file);
      const pair = item && pairs.find((one) => one.draft !== undefined && itemKey(one) === itemKey(item));
      if (pair !== undefined) return pair;
      throw new FolderError(`The server has no draft of ${file}, or that file has a problem to fix first.`);
    }),
  );
}

async function stepFor(pair: Pair, server: Server, drafts: boolean): Promise<Step> {
  const { file, type, local } = pair;
  const draft = drafts ? pair.draft : undefined;
  const theirs = draft?.digest ?? pair.live;
  if (local === theirs) return {};
  if (draft === undefined ? pair.hasSeenLive : pair.hasSeenDraft)
    return { outcome: file === undefined ? 'kept-deleted' : 'kept' };
  if (theirs === NONE)
    return local === pair.base ? { outcome: 'removed', text: null } : { outcome: 'conflict-deleted-there' };

  const { content, revision } = await server.content(pair, theirs);
  const text = writeItem(type, content);
  const whole = { text, digest: theirs };
  if (file === undefined)
    return { outcome: pair.base === NONE ? 'added' : 'conflict-deleted-here', ...whole };
  const base = local === pair.live ? { digest: local } : await baseOf(pair, server, revision);
  if (base?.digest === local) return { outcome: 'updated', ...whole };
  const merged = merge(file.text, base && 'text' in base ? base.text : undefined, text);
  if (!merged.isClean && isPlainFile(pair)) return { outcome: 'conflict-replaced' };
  return { outcome: merged.isClean ? 'merged' : 'conflict', text: merged.text, digest: theirs };
}

/** The latest version that both the file and the server's `revision` have grown from. */
async function baseOf(
  pair: Pair,
  server: Server,
  revision: number,
): Promise<{ digest: string; text?: string } | undefined> {
  const { base, lockedDraft, local, locked } = pair;
  if (base === local && locked !== undefined && lockedDraft === undefined) return { digest: base };
  const find = async (
    digest = NONE,
  ): Promise<{ digest: string; text: string; revision: number } | undefined> => {
    const found = digest === NONE ? undefined : await server.maybeContent(pair, digest);
    return found && { digest, text: writeItem(pair.type, found.content), revision: found.revision };
  };
  const [live, draft] = [await find(base), await find(lockedDraft)];
  return draft !== undefined && draft.revision <= revision && draft.revision > (live?.revision ?? 0)
    ? draft
    : live;
}
