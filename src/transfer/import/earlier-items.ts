/** What earlier imports made, beside what has become of it. */
import { createHash } from 'node:crypto';
import { type ItemType, NAMED_TYPES, TABLES } from '../../core/templates/design.js';
import type { Work } from '../../core/work/work.js';
import { inBatches, Prisma } from '../../platform/database/database.js';
import type { Planned, PlannedPage } from './conversion/plan.js';
import type { Outcome } from './import.schemas.js';
import type { Job } from './job.js';

const RELEASES_OF_ITEM = Prisma.sql`
  FROM release_items JOIN releases r ON r.id = release_id WHERE item_id = i.id AND r.status = 'published'`;
const IS_PERSONS = Prisma.sql`r.rollback_of_id IS NULL AND NOT r.options ? 'import'`;

export interface Imported {
  readonly type: ItemType;
  readonly key: string;
  readonly itemId: string;
  readonly revisionId: string;
  readonly hash: string;
}

export interface Earlier extends Imported {
  readonly name: string;
  readonly isDeleted: boolean;
  readonly draftId: string;
  readonly liveId: string | null;
  /** Who saved the draft, and when. */
  readonly editedBy: string;
  readonly editedAt: Date;
  /** A person took it off the site, as against a rollback or an import. */
  readonly isWithdrawn: boolean;
  /** A person published it after an import had found it to be private. */
  readonly isPublishedAnyway: boolean;
}

export class EarlierItems {
  readonly #byKey: ReadonlyMap<string, Earlier>;

  private constructor(readonly all: readonly Earlier[]) {
    this.#byKey = new Map(all.map((item) => [`${item.type} ${item.key}`, item]));
  }

  static async of({ db, site }: Work): Promise<EarlierItems> {
    const selects = ([...NAMED_TYPES, 'page'] as const).map(
      (type) => Prisma.sql`
        SELECT m.type::text, m.key, m.item_id AS "itemId", m.revision_id AS "revisionId", m.hash,
          ${Prisma.raw(type === 'page' ? 'd.path' : 'i.name')} AS name, i.deleted_at IS NOT NULL AS "isDeleted",
          d.id AS "draftId", i.published_revision_id AS "liveId", d.created_by AS "editedBy", d.created_at AS "editedAt",
          CASE WHEN i.published_revision_id IS NULL THEN coalesce((
            SELECT ${IS_PERSONS} ${RELEASES_OF_ITEM} ORDER BY r.released_at DESC LIMIT 1), false) ELSE false END AS "isWithdrawn",
          m.private_since IS NOT NULL AND EXISTS (
            SELECT ${RELEASES_OF_ITEM} AND ${IS_PERSONS} AND r.released_at >= m.private_since
              AND from_revision_id IS NULL AND to_revision_id IS NOT NULL) AS "isPublishedAnyway"
        FROM imported_items m JOIN ${TABLES[type].items} i ON i.id = m.item_id
        JOIN ${TABLES[type].revisions} d ON d.id = i.draft_revision_id
        WHERE m.site_id = ${site.id}::uuid AND m.type = ${type}`,
    );
    return new EarlierItems(await db.$queryRaw<Earlier[]>`${Prisma.join(selects, ' UNION ALL ')}`);
  }

  get(type: ItemType, key: string): Earlier | undefined {
    return this.#byKey.get(`${type} ${key}`);
  }
}

/** `boundTo` has the ids that it refers to, which may change while its file does not. */
export function hashOf(planned: Planned, boundTo?: unknown): string {
  return createHash('sha256')
    .update(JSON.stringify({ ...planned, name: undefined, reason: undefined, boundTo }))
    .digest('base64url');
}

/** What to do with an item, given what an earlier import made of its file. A person's change is reported either way. */
export function decide(
  { report, options }: Job,
  { file }: Planned,
  hash: string,
  earlier: Earlier | undefined,
): Outcome {
  if (earlier === undefined) return 'created';
  const { type, name, isDeleted, editedBy, editedAt } = earlier;
  const [isChanged, overwrites] = [hash !== earlier.hash, options.overwrite === true];
  const tell = (change: string, result: string): void => {
    report.add(
      isChanged || overwrites ? 'warning' : 'info',
      'changed-since-import',
      { file },
      `The ${type} "${name}" ${change}. ${result}`,
    );
  };
  if (isDeleted) {
    // Pages may need a layout or a component again.
    const returns = overwrites || type === 'layout' || type === 'component';
    tell('was deleted after the last import', returns ? 'It is made anew.' : 'It stays in the trash.');
    return returns ? 'created' : 'kept';
  }
  if (earlier.draftId !== earlier.revisionId) {
    const result = overwrites
      ? 'That is replaced, and stays in its history.'
      : `That is kept${isChanged ? ", and the file's changes are not taken. To take them, import with overwrite" : ''}.`;
    tell(
      `was changed by ${editedBy} on ${editedAt.toISOString().slice(0, 10)}, after the last import`,
      result,
    );
    return overwrites ? 'updated' : 'kept';
  }
  if (earlier.isWithdrawn)
    tell('was unpublished after the last import', overwrites ? 'It is published again.' : 'It stays so.');
  return isChanged ? 'updated' : 'unchanged';
}

export async function rememberItems({ db, site }: Work, items: readonly Imported[]): Promise<void> {
  for (const batch of inBatches(items, 2_000)) {
    await db.$executeRaw`
      INSERT INTO imported_items (site_id, type, key, item_id, revision_id, hash)
      SELECT ${site.id}::uuid, * FROM jsonb_to_recordset(${JSON.stringify(batch)}::jsonb)
        AS item(type text, key text, "itemId" uuid, "revisionId" uuid, hash text)
      ON CONFLICT (site_id, type, key) DO UPDATE SET item_id = excluded.item_id, revision_id = excluded.revision_id,
        hash = excluded.hash`;
  }
}

/** Notes which pages are private now, and takes those out of the releases of earlier imports that still wait. */
export async function rememberPrivacy({ db, site }: Work, pages: readonly PlannedPage[]): Promise<void> {
  const privateKeys = pages.flatMap(({ key, heldBack }) => (heldBack === 'private' ? key : []));
  await db.$executeRaw`
    UPDATE imported_items SET private_since = CASE WHEN private_since IS NULL THEN clock_timestamp() END
    WHERE site_id = ${site.id}::uuid AND type = 'page' AND key IN (SELECT unnest(${pages.map(({ key }) => key)}::text[]))
      AND (private_since IS NULL) = (key IN (SELECT unnest(${privateKeys}::text[])))`;
  await db.$executeRaw`
    DELETE FROM release_items step USING releases r, imported_items m
    WHERE r.id = step.release_id AND r.site_id = ${site.id}::uuid AND r.options ? 'import'
      AND r.status NOT IN ('published', 'cancelled') AND step.to_revision_id IS NOT NULL
      AND m.site_id = r.site_id AND m.item_id = step.item_id AND m.private_since IS NOT NULL`;
}
