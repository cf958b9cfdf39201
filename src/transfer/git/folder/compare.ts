import { isPlainFile, itemKey, type Named } from '../server/content.js';
import type { LastPush } from '../server/push.schemas.js';
import { digestOfBytes, type Folder } from './folder.js';
import { committedVersions, readHead } from './git.js';
import { Lineage } from './lineage.js';
import { NONE, Pair, type Setting } from './pair.js';
import type { Server } from './server.js';

export interface Comparison {
  /** In the order of their paths. Files that cannot be read are left out with their items. */
  readonly pairs: Pair[];
  readonly lineage: Lineage;
}

/** Pairs files with items. `ownPush` is the id under which the caller itself saves drafts. */
export async function compare(folder: Folder, server: Server, ownPush?: string): Promise<Comparison> {
  // A font or an image is listed only if the design uses it, or the folder asks for it.
  const names = [...folder.files.values(), ...folder.lock.items].filter(isPlainFile);
  const listing = folder.manifest.format === 1 ? server.templates() : server.list({ design: true, names });
  const [{ siteId, items, commits }, head] = await Promise.all([listing, readHead(folder.disk.root)]);
  const remotes = new Map(items.map((item) => [itemKey(item), item]));
  const all = new Map<string, Named>([...remotes, ...folder.files]);
  for (const key of folder.unreadable) all.delete(key);

  const lineage = new Lineage(folder.manifest.id, head, commits, ownPush);
  const setting = { folder, siteId, lineage };
  const pairs = Array.from(
    all,
    ([key, item]) => new Pair(setting, item, folder.files.get(key), remotes.get(key)),
  );
  await recogniseByContent(setting, pairs, server);
  return { pairs: pairs.sort((one, other) => (one.path < other.path ? -1 : 1)), lineage };
}

/**
 * A folder builds on a push whose content its lock or one of its commits has had, as after a push of uncommitted
 * files. That does not hold for a push that brought earlier content back: the folder may have had the earlier.
 */
async function recogniseByContent(
  { folder, lineage }: Setting,
  pairs: readonly Pair[],
  server: Server,
): Promise<void> {
  const doubts = pairs.flatMap((pair) => pair.pushesInTheWay.map((push) => ({ pair, push })));
  if (doubts.length === 0) return;
  const keys = new Set(doubts.map(({ pair }) => itemKey(pair)));
  const versions = lineage.head === undefined ? [] : await committedVersions(folder.disk.root, keys);
  const committed = new Set(
    versions.map(({ key, path, bytes }) => `${key} ${(bytes ? digestOfBytes(path, bytes) : NONE) ?? ''}`),
  );
  const hasHad = async (pair: Pair, { digest, commit }: LastPush): Promise<boolean> => {
    const isCommitted = committed.has(`${itemKey(pair)} ${digest ?? NONE}`);
    if (digest === null) return pair.locked === NONE || (isCommitted && commit === null);
    if (!isCommitted && !pair.lockedDigests.includes(digest)) return false;
    const before = (digest === pair.live ? pair.remote?.live : pair.remote?.draft)?.revision;
    return (await server.maybeContent(pair, digest, before)) === undefined;
  };
  await server.forEach(doubts, async ({ pair, push }) => {
    if (await hasHad(pair, push)) lineage.add(pair, push);
  });
}
