/** Lists a site's items, with what a folder or another server needs to compare itself. */
import { rowsOf } from '../../../core/items/items.js';
import { isoTime } from '../../../core/items/revision-store.js';
import { loadReferences, type Reference, targetOf } from '../../../core/references/references.js';
import { loaded, NAMED_TYPES } from '../../../core/templates/design.js';
import type { Work } from '../../../core/work/work.js';
import { inBatches } from '../../../platform/database/database.js';
import { Problem } from '../../../platform/http/problem.js';
import { paced } from '../../../platform/threads/turns.js';
import { hasSource, isPlainFile, itemKey, type Named, PORTABLE } from './content.js';
import type { Holdings } from './holdings.js';
import { livePagesAt, translationsOf } from './page-shelf.js';
import {
  COPY,
  type CreatePush,
  type Listing,
  type ListingRequest,
  MOST_CHANGES,
  type PushedCommit,
  type SiteItem,
  type SiteItems,
} from './push.schemas.js';
import type { Holding } from './shelf.js';

type Event = NonNullable<SiteItem['changed']> & { readonly id: string; readonly formerName: string | null };

export async function listTemplates(site: Holdings): Promise<SiteItems> {
  return describe(site, await findAll(site, NAMED_TYPES), ({ type }) => hasSource(type));
}

export async function listRequested(site: Holdings, request: ListingRequest): Promise<Listing> {
  const { work } = site;
  const { design, pages, below } = request;
  const keys = await livePagesAt(work, pages, below);
  if (keys.length > MOST_CHANGES)
    throw Problem.of(
      'limit-reached',
      `These are ${keys.length} pages, and a copy takes ${MOST_CHANGES} items.`,
    );
  const found = await site.find(keys.map((name) => ({ type: 'page', name })));
  const locales = await localesOf(work, keys);
  if (design)
    for (const one of await findAll(site, [...NAMED_TYPES, ...PORTABLE.keys()])) found.set(itemKey(one), one);
  const settings = (await addNeeds(site, found)).filter(({ type }) => type === 'setting');

  // What a folder has pushed stays part of the design, even if nothing seems to use it.
  const where = { siteId: work.site.id, folder: { not: COPY }, type: { in: [...PORTABLE.keys()] } };
  const names: Named[] = [...request.names, ...(design ? await work.db.pushedItem.findMany({ where }) : [])];
  for (const [type, { background }] of keys.length > 0 ? PORTABLE : [])
    names.push(...(background?.namesFor(locales) ?? []).map((name) => ({ type, name })));
  for (const [key, one] of await site.find(names.filter((name) => !found.has(itemKey(name)))))
    found.set(key, one);

  const asked = new Set([...names.map(itemKey), ...found.keys()]);
  const isWanted = (item: Named): boolean =>
    asked.has(itemKey(item)) || (design && item.type !== 'page' && !isPlainFile(item));
  const needs = [...settings, ...locales.map((key) => ({ type: 'locale', key }))];
  return {
    ...(await describe(site, [...found.values()], isWanted)),
    needs,
    translations: await translationsOf(work, keys),
  };
}

async function findAll(site: Holdings, types: readonly string[]): Promise<Holding[]> {
  const holdings: Holding[][] = [];
  for (const type of types) holdings.push(await site.shelf(type).find());
  return holdings.flat();
}

/** Those of the pages, and those that they fall back on. */
async function localesOf({ db, site }: Work, keys: string[]): Promise<string[]> {
  const where = { publishedOf: { siteId: site.id, livePathKey: { in: keys } } };
  const locales = new Set(
    (await db.pageRevision.groupBy({ by: 'locale', where })).map(({ locale }) => locale),
  );
  for (const locale of locales)
    for (const next of site.locales)
      if (next === site.fallbacks[locale] || locale.startsWith(`${next}-`)) locales.add(next);
  return [...locales];
}

/** Adds all that the live versions build on, however indirectly, but no pages. Returns the references that it followed. */
async function addNeeds(site: Holdings, found: Map<string, Holding>): Promise<Reference[]> {
  const { db } = site.work;
  const { live } = await site.work.design();
  const followed = new Map<string, Reference>();
  for (let added = [...found.values()]; added.length > 0;) {
    const names: Named[] = [];
    for (const [...ids] of inBatches(
      added.flatMap(({ liveRevisionIds }) => liveRevisionIds),
      200,
    )) {
      const all = [...(await loadReferences(db, ids)).values()].flat();
      const fresh = all.filter((one) => !followed.has(targetOf(one)) && followed.set(targetOf(one), one));
      names.push(...(await namesOf(site, fresh)));
    }
    for (const one of added) names.push(...(await namesOf(site, await site.referencesOfStylesheet(one))));
    // What a stylesheet imports is not in the table of references.
    for (const asset of added.flatMap(({ item }) => live.assets.get(item.id) ?? []))
      names.push(...live.usable(live.needsOf(asset.needs)));
    added = [...(await site.find(names.filter((name) => !found.has(itemKey(name))))).values()];
    for (const one of added) found.set(itemKey(one), one);
  }
  return [...followed.values()];
}

/** What the references may stand for. Most go by the type and name of an item. */
async function namesOf({ work, ids }: Holdings, references: readonly Reference[]): Promise<Named[]> {
  if (references.length === 0) return [];
  const { live } = await work.design();
  const byId = references.flatMap(({ type, key }) => (type === 'id' ? key : []));
  const names: Named[] = [
    ...byId.flatMap((id) => live.item(id) ?? []),
    ...references.flatMap(({ type, key }) =>
      hasSource(type) || PORTABLE.has(type) ? { type, name: key } : [],
    ),
  ];
  for (const [type, { bytes }] of PORTABLE)
    if (bytes !== undefined)
      for (const { type: by, key } of references)
        if (by === bytes.namedBy) names.push({ type, name: ids.toFolder(key) });
  const where = { id: { in: byId }, siteId: work.site.id, type: 'form', deletedAt: null };
  return [...names, ...(await work.db.item.findMany({ where }))];
}

/** Names that nothing has any more are listed too, if `isWanted`, with who renamed or pushed them. */
async function describe(
  site: Holdings,
  holdings: Holding[],
  isWanted: (item: Named) => boolean,
): Promise<SiteItems> {
  const { work } = site;
  const items = new Map<string, SiteItem>();
  const entryFor = ({ type, name }: Named): SiteItem => {
    const nothing = { item: null, live: null, draft: null, changed: null, pushed: null, pushedDraft: null };
    const entry = items.get(itemKey({ type, name })) ?? { type, name, ...nothing };
    items.set(itemKey(entry), entry);
    return entry;
  };

  const owners = new Map<string, Named>();
  const where = { siteId: work.site.id, deletedAt: { not: null } };
  for (const type of NAMED_TYPES)
    for (const { id, name } of await rowsOf(work, type).findMany({ where })) owners.set(id, { type, name });
  for await (const holding of paced(holdings)) {
    const { type, item, live, draft } = holding;
    const entry = Object.assign(entryFor(holding), {
      item,
      live: live ? await site.versionOf(type, live) : null,
    });
    const latest = draft && { ...(await site.versionOf(type, draft)), by: draft.by, at: draft.at };
    if (latest !== undefined && latest.digest !== entry.live?.digest) entry.draft = latest;
    for (const id of holding.itemIds) owners.set(id, holding);
  }
  for (const { id, formerName, ...changed } of await latestEvents(work, [...owners.keys()])) {
    const { type, name } = loaded(owners, id);
    const item = { type, name: formerName ?? name };
    if (isWanted(item)) entryFor(item).changed = { ...changed, renamedTo: changed.renamedTo ?? undefined };
  }
  for (const row of await work.db.pushedItem.findMany({ where: { siteId: work.site.id } })) {
    const { pushId: id, digest, sent, folder, commit, pushedBy: by } = row;
    if (isWanted(row))
      entryFor(row)[row.isDraft ? 'pushedDraft' : 'pushed'] = { id, digest, sent, folder, commit, by };
  }
  for (const holding of holdings) if (holding.live?.isCopy === true) creditLiveCopy(entryFor(holding));
  return { siteId: work.site.id, items: [...items.values()], commits: await listPushedCommits(work) };
}

/** Only the last copy is recorded. Rolling it back makes it the draft, and an earlier copy live. */
function creditLiveCopy(item: SiteItem): void {
  const { live, pushed } = item;
  if (live === null || pushed === null || live.digest === pushed.digest) return;
  item.pushedDraft ??= pushed;
  item.pushed = { ...pushed, digest: live.digest, sent: null };
}

/** Each item's last release, and its renames. Oldest first. */
function latestEvents(work: Work, ids: readonly string[]): Promise<Event[]> {
  return work.db.$queryRaw`
    WITH item AS (SELECT unnest(${ids}::uuid[]) AS id)
    SELECT id, latest.*, NULL AS "formerName", NULL AS "renamedTo" FROM item, LATERAL (
      SELECT created_by AS by, ${isoTime('released_at')} AS at, rollback_of_id IS NOT NULL AS "isRollback"
      FROM release_items JOIN releases ON releases.id = release_id
      WHERE item_id = item.id AND status = 'published' ORDER BY released_at DESC LIMIT 1) latest
    UNION ALL
    SELECT item.id, actor, ${isoTime('created_at')}, false, details ->> 'from', details ->> 'name'
    FROM item JOIN audit_entries ON subject_id = item.id AND action = ANY(${NAMED_TYPES.map((type) => `${type}.rename`)}::text[])
    ORDER BY at`;
}

/** The last commits that a site was pushed from. A clone learns from them whether it is ahead of them or behind. */

const MOST_COMMITS = 10;

/** The newest first. */
async function listPushedCommits({ db, site }: Work): Promise<PushedCommit[]> {
  const rows = await db.pushedCommit.findMany({ where: { siteId: site.id }, orderBy: { pushedAt: 'desc' } });
  return rows.map(({ folder, commit, ancestors, buildsOn, pushedBy, pushedAt }) => ({
    folder,
    commit,
    ancestors,
    buildsOn,
    by: pushedBy,
    at: pushedAt.toISOString(),
  }));
}

export async function recordCommit({ db, site, actor }: Work, { folder, head }: CreatePush): Promise<void> {
  if (head === undefined) return;
  const key = { siteId: site.id, folder, commit: head.commit };
  const row = { ...key, ...head, pushedBy: actor.label, pushedAt: new Date() };
  await db.pushedCommit.upsert({ where: { siteId_folder_commit: key }, create: row, update: row });
  const oldest = await db.pushedCommit.findMany({
    where: { siteId: site.id },
    select: { siteId: true, folder: true, commit: true },
    orderBy: { pushedAt: 'desc' },
    skip: MOST_COMMITS,
  });
  if (oldest.length > 0) await db.pushedCommit.deleteMany({ where: { OR: oldest } });
}
