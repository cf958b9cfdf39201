import { itemsOf } from '../../../core/items/named-items.js';
import { isoTime } from '../../../core/items/revision-store.js';
import { NAMED_TYPES, type NamedType, TABLES } from '../../../core/templates/design.js';
import type { Work } from '../../../core/work/work.js';
import { Prisma } from '../../../platform/database/database.js';
import { itemKey } from './content.js';
import type { SiteItem, SiteItems } from './push.schemas.js';
import { listPushedCommits } from './pushed-commits.js';
import { versionOf } from './revision-content.js';

interface Event {
  readonly type: NamedType;
  readonly name: string;
  readonly by: string;
  readonly at: string;
  readonly renamedTo: string | null;
}

/** Every name that a layout, component or asset has or has had, with what a folder needs to compare itself. */
export async function listSiteItems(work: Work): Promise<SiteItems> {
  const items = new Map<string, SiteItem>();
  const entryFor = (type: NamedType, name: string): SiteItem => {
    const key = itemKey({ type, name });
    const nothing = { item: null, live: null, draft: null, changed: null, pushed: null, pushedDraft: null };
    const entry = items.get(key) ?? { type, name, ...nothing };
    items.set(key, entry);
    return entry;
  };

  for (const type of NAMED_TYPES) {
    for (const { id, version, name, draft, published } of await itemsOf(work, type)) {
      const entry = entryFor(type, name);
      entry.item = { id, version };
      entry.live = published === undefined ? null : await versionOf(work, published);
      const latest = draft.id === published?.id ? entry.live : await versionOf(work, draft);
      if (latest !== null && latest.digest !== entry.live?.digest)
        entry.draft = { ...latest, by: draft.createdBy, at: draft.createdAt };
    }
  }
  for (const { type, name, by, at, renamedTo } of await latestEvents(work))
    entryFor(type, name).changed = { by, at, renamedTo: renamedTo ?? undefined };
  for (const row of await work.db.pushedItem.findMany({ where: { siteId: work.site.id } })) {
    const { pushId: id, digest, folder, commit, pushedBy: by } = row;
    const entry = entryFor(row.type as NamedType, row.name);
    entry[row.isDraft ? 'pushedDraft' : 'pushed'] = { id, digest, folder, commit, by };
  }
  return {
    siteId: work.site.id,
    items: [...items.values()],
    commits: await listPushedCommits(work),
  };
}

/** Each item's last release, and its renames under the old name. Oldest first. */
function latestEvents(work: Work): Promise<Event[]> {
  const selects = NAMED_TYPES.map(
    (type) => Prisma.sql`SELECT ${type}::text AS type, id, name FROM ${TABLES[type].items}
      WHERE site_id = ${work.site.id}::uuid`,
  );
  return work.db.$queryRaw`
    WITH item AS (${Prisma.join(selects, ' UNION ALL ')})
    SELECT type, name, latest.*, NULL AS "renamedTo" FROM item, LATERAL (
      SELECT created_by AS by, ${isoTime('released_at')} AS at FROM release_items JOIN releases ON releases.id = release_id
      WHERE item_id = item.id AND status = 'published' ORDER BY released_at DESC LIMIT 1) latest
    UNION ALL
    SELECT type, details ->> 'from', actor, ${isoTime('created_at')}, details ->> 'name'
    FROM item JOIN audit_entries ON subject_id = item.id AND action = type || '.rename'
    ORDER BY at`;
}
