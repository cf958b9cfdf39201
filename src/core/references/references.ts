/** What each revision points at. It is written with the revision, and answers every question of what uses what. */
import { mentionsIn } from '../../engine/index.js';
import { type Db, Prisma } from '../../platform/database/database.js';
import type { DataType } from '../items/kind.js';
import { FILES_PREFIX } from '../site/paths.js';
import { referencesIn as urlsIn, resolveReference } from '../site/url-finder.js';
import type { Work } from '../work/work.js';

export interface Reference {
  /**
   * - `page`, `media` and `layout` go by id. An `id` stands in a text, and may be that of any of them.
   * - `component`, `asset` and `menu` go by case-folded name. So does a `form` that a template names.
   * - `theme`, `setting` and `field` go by name. For the last two, that may be `ANY_NAME`.
   * - A `string` goes by its source text, and any other data kind by its key.
   * - A `placeholder` goes by "LAYOUT/PLACEHOLDER": the id of the layout that is filled, and its own.
   * - A `path` is the path key of a page, a site file or a redirect. A `url` is as written, and is stored as a `path`.
   */
  readonly type: (typeof BY_ID)[number] | NamedTarget | DataType;
  readonly key: string;
}

const BY_ID = ['page', 'media', 'layout', 'id'] as const;
type NamedTarget =
  | 'component'
  | 'asset'
  | 'menu'
  | 'form'
  | 'string'
  | 'theme'
  | 'setting'
  | 'field'
  | 'placeholder'
  | 'path'
  | 'url';

export interface RevisionReferences {
  readonly itemType: string;
  readonly itemId: string;
  readonly revisionId: string;
  readonly references: readonly Reference[];
  /** Where it is served, if it has an address of its own. Without one, relative URLs are left out. */
  readonly path?: string;
}

const ID = /[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}/gi;
/** Postgres cannot index a much longer one, and nothing can have such a name. */
const MOST_TARGET_BYTES = 2_100;
/** Marks a revision whose references depend on its own path. */
export const HAS_RELATIVE_URLS = 'url:relative';

/** How the table holds a reference. An id needs no type, since no two things have the same. */
export function targetOf({ type, key }: Reference): string {
  return BY_ID.some((one) => one === type) ? key.toLowerCase() : `${type}:${key}`;
}

/** The reverse of `targetOf`. */
export function referenceOf(target: string): Reference {
  const colon = target.indexOf(':');
  return { type: colon < 0 ? 'id' : (target.slice(0, colon) as NamedTarget), key: target.slice(colon + 1) };
}

export function placeholderReference(layoutId: string, placeholderId: string): Reference {
  return { type: 'placeholder', key: `${layoutId}/${placeholderId}` };
}

/** In HTML, CSS or any other text. */
export function referencesInText(text: string): Reference[] {
  return [
    ...(text.match(ID) ?? []).map((key): Reference => ({ type: 'id', key })),
    ...urlsIn(text).map((key): Reference => ({ type: 'url', key })),
  ];
}

/** In a template's source, which must parse. */
export function referencesInSource(source: string): Reference[] {
  const isComputed = ({ type, key }: Reference): boolean => type === 'url' && /^[^?#]*\{\{/.test(key);
  const written = referencesInText(source).filter((reference) => !isComputed(reference));
  return source.includes('{{') ? [...written, ...mentionsIn(source)] : written;
}

/** In JSON, such as the values of properties. Their types are not asked, since a declaration can change afterwards. */
export function referencesInValues(value: unknown): Reference[] {
  if (typeof value === 'object' && value !== null) return Object.values(value).flatMap(referencesInValues);
  // Most values are plain words, which hold neither an id nor a URL.
  if (typeof value !== 'string' || !/[-=(@]|^~?\//.test(value)) return [];
  return [...referencesInText(value), ...(/^~?\//.test(value) ? [{ type: 'url', key: value } as const] : [])];
}

/** Call in the transaction that stores the revisions. It replaces what they had. */
export async function storeReferences(work: Work, revisions: readonly RevisionReferences[]): Promise<void> {
  if (revisions.length === 0) return;
  const rows = revisions.map(({ itemType, itemId, revisionId, references, path }) => ({
    itemType,
    itemId,
    revisionId,
    targets: targetsOf(references, work.basePath, path),
  }));
  // Prisma cannot insert or replace many rows at once.
  await work.db.$executeRaw`
    INSERT INTO revision_references (site_id, item_type, item_id, revision_id, targets)
    SELECT ${work.site.id}::uuid, * FROM json_to_recordset(${JSON.stringify(rows)}::json)
      AS given("itemType" text, "itemId" uuid, "revisionId" uuid, targets text[])
    ON CONFLICT (revision_id) DO UPDATE SET targets = excluded.targets, is_complete = true`;
}

/** By revision id. Those to layouts, components, assets and themes are complete even before `completeReferences`. */
export async function loadReferences(db: Db, revisionIds: string[]): Promise<Map<string, Reference[]>> {
  const where = { revisionId: { in: revisionIds } };
  const rows = await db.revisionReferences.findMany({ where, select: { revisionId: true, targets: true } });
  return new Map(rows.map(({ revisionId, targets }) => [revisionId, targets.map(referenceOf)]));
}

export function targetsOf(references: readonly Reference[], basePath: string, path?: string): string[] {
  const targetsOfUrl = (url: string): string[] => {
    const isRelative = !/^\s*~?\//.test(url);
    const key =
      isRelative && path === undefined ? undefined : resolveReference(url, path ?? '/', basePath)?.key;
    // The server's own files are known by the id or the name in their address.
    if (key === undefined || key.startsWith(`${FILES_PREFIX}/`)) return [];
    return [targetOf({ type: 'path', key }), ...(isRelative ? [HAS_RELATIVE_URLS] : [])];
  };
  const targets = references.flatMap((one) => (one.type === 'url' ? targetsOfUrl(one.key) : targetOf(one)));
  return [...new Set(targets)].filter((target) => Buffer.byteLength(target) <= MOST_TARGET_BYTES);
}

/**
 * A condition that holds if the revision whose id is in `column` points at any of these. Unless they are all to layouts,
 * components, assets or themes, which a migration gives too, call `completeReferences` first.
 */
export function pointsAt(column: string, references: readonly Reference[]): Prisma.Sql {
  if (references.length === 0) return Prisma.sql`false`;
  return Prisma.sql`EXISTS (SELECT FROM revision_references
    WHERE revision_id = ${Prisma.raw(column)} AND targets && ${references.map(targetOf)}::text[])`;
}
