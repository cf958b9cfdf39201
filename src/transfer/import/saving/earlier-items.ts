/** What earlier imports made, beside what has become of it. */
import { createHash } from 'node:crypto';
import { acrossKinds, type ItemType } from '../../../core/items/kind.js';
import type { Step } from '../../../core/publishing/steps.js';
import type { Work } from '../../../core/work/work.js';
import { inBatches, Prisma } from '../../../platform/database/database.js';
import type { Planned } from '../conversion/plan.js';
import type { Outcome } from '../import.schemas.js';
import type { Job } from '../job.js';

const RELEASES_OF_ITEM = Prisma.sql`
  FROM release_items JOIN releases ON releases.id = release_id WHERE item_id = i.id AND status = 'published'`;
const IS_PERSONS = Prisma.sql`rollback_of_id IS NULL AND NOT options ? 'import'`;

export interface Imported {
  readonly type: ItemType;
  readonly key: string;
  readonly itemId: string;
  readonly revisionId: string;
  /** A data kind has none, since its content is compared itself. */
  readonly hash?: string | null;
}

export interface Earlier extends Imported {
  readonly name: string;
  readonly isDeleted: boolean;
  /** A rollback put it in the trash. */
  readonly isRolledBack: boolean;
  /** Its draft is a person's work. */
  readonly isEdited: boolean;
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
    // The draft of a data item follows a rollback, and so may be what any import made.
    const select = acrossKinds(
      ({ stem, items, revisions, name }) => Prisma.sql`
        SELECT m.type, m.key, m.item_id AS "itemId", m.revision_id AS "revisionId", m.hash, ${name} AS name,
          i.deleted_at IS NOT NULL AS "isDeleted", i.published_revision_id AS "liveId",
          r.created_by AS "editedBy", r.created_at AS "editedAt",
          r.id <> m.revision_id AND NOT (${stem === 'item'} AND EXISTS (
            SELECT FROM release_items JOIN releases ON id = release_id WHERE to_revision_id = r.id AND options ? 'import')) AS "isEdited",
          i.deleted_at IS NOT NULL AND EXISTS (
            SELECT ${RELEASES_OF_ITEM} AND rollback_of_id IS NOT NULL AND released_at >= i.deleted_at) AS "isRolledBack",
          CASE WHEN i.published_revision_id IS NULL THEN coalesce((
            SELECT ${IS_PERSONS} ${RELEASES_OF_ITEM} ORDER BY released_at DESC LIMIT 1), false) ELSE false END AS "isWithdrawn",
          m.private_since IS NOT NULL AND EXISTS (
            SELECT ${RELEASES_OF_ITEM} AND ${IS_PERSONS} AND released_at >= m.private_since
              AND from_revision_id IS NULL AND to_revision_id IS NOT NULL) AS "isPublishedAnyway"
        FROM imported_items m JOIN ${items} i ON i.id = m.item_id JOIN ${revisions} r ON r.id = i.draft_revision_id
        WHERE m.site_id = ${site.id}::uuid`,
    );
    return new EarlierItems(await db.$queryRaw<Earlier[]>`${select}`);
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
  file: string,
  isChanged: boolean,
  earlier: Earlier | undefined,
): Outcome {
  if (earlier === undefined) return 'created';
  const { type, name, isDeleted, editedBy, editedAt } = earlier;
  const overwrites = options.overwrite === true;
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
  if (earlier.isEdited) {
    const returning =
      earlier.liveId === null && !earlier.isWithdrawn
        ? ' Visitors get that edit only when it is published.'
        : '';
    const result = overwrites
      ? 'That is replaced, and stays in its history.'
      : `That is kept${isChanged ? ", and the file's changes are not taken. To take them, import with overwrite" : ''}.${returning}`;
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

/**
 * Whether the import's release is to publish it. Of one that a person has edited, only the version that was imported
 * goes live, and only if no other is: the edit stays a draft.
 */
export function isDue({ options }: Job, outcome: Outcome, earlier: Earlier | undefined): boolean {
  if (earlier === undefined) return outcome !== 'kept';
  // Pages may need a layout or a component again.
  const isNeeded = earlier.type === 'layout' || earlier.type === 'component';
  if (earlier.isWithdrawn && options.overwrite !== true && !isNeeded) return false;
  return outcome !== 'kept' || (earlier.liveId === null && !earlier.isDeleted);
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

/** Notes which items are private, by key, and takes those out of the releases of earlier imports that still wait. */
export async function rememberPrivacy(
  { db, site }: Work,
  type: ItemType,
  isPrivate: ReadonlyMap<string, boolean>,
): Promise<void> {
  const keys = [...isPrivate.keys()];
  const privateKeys = keys.filter((key) => isPrivate.get(key));
  await db.$executeRaw`
    UPDATE imported_items SET private_since = CASE WHEN private_since IS NULL THEN clock_timestamp() END
    WHERE site_id = ${site.id}::uuid AND type = ${type} AND key IN (SELECT unnest(${keys}::text[]))
      AND (private_since IS NULL) = (key IN (SELECT unnest(${privateKeys}::text[])))`;
  await db.$executeRaw`
    DELETE FROM release_items step USING releases r, imported_items m
    WHERE r.id = step.release_id AND r.site_id = ${site.id}::uuid AND r.options ? 'import'
      AND r.status NOT IN ('published', 'cancelled') AND step.to_revision_id IS NOT NULL
      AND m.site_id = r.site_id AND m.item_id = step.item_id AND m.private_since IS NOT NULL`;
}

/** The menus that earlier imports still wait to publish may name a page that has turned out to be private. */
export async function withdrawOtherMenus({ db, site }: Work, kept: readonly Step[]): Promise<void> {
  await db.releaseItem.deleteMany({
    where: {
      type: 'menu',
      toRevisionId: { notIn: kept.flatMap(({ revisionId }) => revisionId ?? []) },
      release: {
        siteId: site.id,
        status: { notIn: ['published', 'cancelled'] },
        options: { path: ['import'], not: Prisma.AnyNull },
      },
    },
  });
}
