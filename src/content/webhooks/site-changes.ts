/** Turns what a transaction changed for visitors into deliveries, inside that transaction. */
import { DEFAULT_SITE_KEY, type Site } from '../../core/site/site.js';
import { surrogateKey, surrogateKeys, TOPICS } from '../../core/site/topics.js';
import type { Work } from '../../core/work/work.js';
import type { Db } from '../../platform/database/database.js';
import { queueEvent } from './deliveries.js';
import { type ChangePayload, LIMITS, SECONDS, SITE_CHANGED } from './webhook.schemas.js';

type Details = Pick<ChangePayload['data'], 'release' | 'keys' | 'paths'>;

export async function queueSiteChanges(work: Work): Promise<void> {
  const { db, site, notices } = work;
  const tookHost = notices.some((notice) => notice.tookHost);
  // Pages that a CDN holds for a host that was unclaimed are filed under the default site's key.
  if (tookHost) await queueFor(db, DEFAULT_SITE_KEY, ({ id }) => Promise.resolve(wholeSite(id)));
  if (tookHost && site.key === DEFAULT_SITE_KEY) return;
  const topics = notices.flatMap((notice) => (notice.siteId === site.id ? notice.topics : []));
  if (topics.length > 0) {
    await queueFor(db, site.key, () => detailsOf(work, topics));
  }
}

function queueFor(db: Db, siteKey: string, describe: (site: Site) => Promise<Details>): Promise<void> {
  const payload = async (site: Site): Promise<ChangePayload> =>
    payloadOf(db, SITE_CHANGED, site, await describe(site));
  return queueEvent(db, siteKey, SITE_CHANGED, payload, SECONDS.beforeFirstTry);
}

/** A transaction that has appended to the change feed holds its counter, so the newest number is its own. */
export async function payloadOf(
  db: Db,
  type: ChangePayload['type'],
  site: Site,
  details: Details,
): Promise<ChangePayload> {
  const { lastChange } = await db.installation.findFirstOrThrow({ select: { lastChange: true } });
  return {
    type,
    timestamp: new Date().toISOString(),
    data: { site: { key: site.key, hosts: [...site.hosts] }, change: Number(lastChange), ...details },
  };
}

function wholeSite(siteId: string): Details {
  return { release: null, keys: [surrogateKey(siteId, TOPICS.everything)], paths: null };
}

async function detailsOf(work: Work, topics: readonly string[]): Promise<Details> {
  const { db, site, notices } = work;
  const keys = surrogateKeys(site.id, topics);
  const releaseIds = notices.flatMap(({ releaseId }) => releaseId ?? []);
  const id = releaseIds.at(-1);
  const release =
    id === undefined
      ? null
      : await db.release.findUnique({ where: { id }, select: { id: true, name: true } });
  if (keys.length > LIMITS.listedKeys || keys.includes(surrogateKey(site.id, TOPICS.everything))) {
    return { ...wholeSite(site.id), release };
  }
  return { release, keys, paths: await changedPaths(work, releaseIds) };
}

/** As visitors ask for them: the change feed has them only case-folded. */
async function changedPaths({ db, basePath }: Work, releaseIds: readonly string[]): Promise<string[] | null> {
  const rows = await db.$queryRaw<{ path: string }[]>`
    SELECT DISTINCT r.path COLLATE "C" AS path
    FROM release_items i JOIN page_revisions r ON r.id IN (i.from_revision_id, i.to_revision_id)
    WHERE i.release_id = ANY(${releaseIds}::uuid[]) AND i.from_revision_id IS DISTINCT FROM i.to_revision_id
    ORDER BY 1`;
  if (rows.length > LIMITS.listedPaths) return null;
  return rows.map(({ path }) => new URL(basePath + path, 'http://site').pathname);
}
