import type { List } from '../../../platform/http/paging.js';
import type { Disk } from '../../../transfer/git/folder/disk.js';
import { Lock } from '../../../transfer/git/folder/lock.js';
import { readManifest } from '../../../transfer/git/folder/manifest.js';
import { CommandError, EXIT } from '../exit-codes.js';
import { DEFAULT_SITE, type Remote } from '../remote.js';

const MOST_SITES = 1_000;

/** A forgotten `--site` would otherwise publish one site's files on another, or mix the two in the folder. */
export async function refuseForgottenSite(disk: Disk, remote: Remote): Promise<void> {
  if ((await readManifest(disk)) === undefined) return;
  const lock = await Lock.read(disk);
  const { items } = await remote.call<List<{ id: string; key: string }>>('GET', '/sites', {
    query: { site: undefined, limit: MOST_SITES },
  });
  const keys = items.filter(({ id }) => lock.knows(id)).map(({ key }) => key);
  if (keys.length === 0 || keys.includes(DEFAULT_SITE)) return;
  throw new CommandError(
    `This folder has never been used with the default site. Add --site ${keys.join(' or --site ')}, as before, or --site ${DEFAULT_SITE} if you mean that one.`,
    EXIT.usage,
  );
}
