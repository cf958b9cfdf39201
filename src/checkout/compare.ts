import { itemKey } from '../pushes/content.js';
import type { SiteItem } from '../pushes/push.schemas.js';
import type { Named } from './file-names.js';
import type { Folder } from './folder.js';
import { ancestorsAmong } from './git.js';
import { Pair } from './pair.js';
import type { Server } from './server.js';

/** Pairs files with items, in the order of their paths. Files that cannot be read are left out with their items. */
export async function compare(folder: Folder, server: Server): Promise<Pair[]> {
  const { siteId, caller, items } = await server.items();
  const remotes = new Map(items.map((item) => [itemKey(item), item]));
  const all = new Map<string, Named>([...remotes, ...folder.files]);
  for (const key of folder.unreadable) all.delete(key);

  const isInQuestion = (item: SiteItem): boolean => {
    const local = folder.files.get(itemKey(item))?.digest;
    return local !== item.live?.digest || (item.draft !== null && local !== item.draft.digest);
  };
  const commits = items.filter(isInQuestion).flatMap(({ pushed }) => pushed?.commit ?? []);
  const setting = { folder, siteId, caller, ancestors: await ancestorsAmong(folder.disk.root, commits) };
  const pairs = Array.from(
    all,
    ([key, item]) => new Pair(setting, item, folder.files.get(key), remotes.get(key)),
  );
  return pairs.sort((one, other) => (one.path < other.path ? -1 : 1));
}
