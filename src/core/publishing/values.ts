/** A release's changes to things that have no drafts. It keeps each value from before, so that it can be undone. */
import { isDeepStrictEqual } from 'node:util';
import { inBatches, Prisma } from '../../platform/database/database.js';
import type { Work } from '../work/work.js';
import type { StoredRelease } from './stored-release.js';
import { VALUE_KINDS, VALUE_STORES, type ValueKind } from './value-stores.js';

const BATCH = 2_000;

export interface ValueChange {
  readonly kind: ValueKind;
  readonly key: string;
  /** JSON. Null removes it. */
  readonly after: unknown;
  readonly before?: unknown;
}

/** Returns the changes with what was there before. */
export async function applyValues(work: Work, changes: readonly ValueChange[]): Promise<ValueChange[]> {
  const current = await currentValues(work, changes);
  for (const kind of VALUE_KINDS) {
    const own = changes.filter((change) => change.kind === kind);
    for (const batch of inBatches(own, BATCH)) {
      const rows = JSON.stringify(batch.map(({ key, after }) => ({ key, value: after })));
      const given = Prisma.sql`jsonb_to_recordset(${rows}::jsonb) AS given(key text, value jsonb)`;
      await VALUE_STORES[kind].write(work, Prisma.sql`${work.site.id}::uuid`, given);
    }
    if (own.length > 0)
      VALUE_STORES[kind].announce(
        work,
        own.map(({ key }) => key),
      );
  }
  return changes.map((change) => ({ ...change, before: current(change) }));
}

/** Gives what the site has now under each of the keys, or null. */
export async function currentValues(
  work: Work,
  wanted: readonly Pick<ValueChange, 'kind' | 'key'>[],
): Promise<(of: Pick<ValueChange, 'kind' | 'key'>) => unknown> {
  const found = new Map<string, unknown>();
  for (const kind of VALUE_KINDS) {
    const keys = wanted.flatMap((one) => (one.kind === kind ? one.key : []));
    if (keys.length === 0) continue;
    const rows = await work.db.$queryRaw<{ key: string; value: unknown }[]>`
      SELECT key, value FROM (${VALUE_STORES[kind].all(Prisma.sql`${work.site.id}::uuid`)}) stored
      WHERE key IN (SELECT unnest(${keys}::text[]))`;
    for (const { key, value } of rows) found.set(`${kind} ${key}`, value);
  }
  return ({ kind, key }) => found.get(`${kind} ${key}`) ?? null;
}

export async function storeValues(
  work: Work,
  releaseId: string,
  changes: readonly ValueChange[],
): Promise<void> {
  for (const batch of inBatches(changes, BATCH)) {
    await work.db.$executeRaw`
      INSERT INTO release_values (release_id, kind, key, before, after)
      SELECT ${releaseId}::uuid, * FROM jsonb_to_recordset(${JSON.stringify(batch)}::jsonb)
        AS change(kind text, key text, before jsonb, after jsonb)
      ON CONFLICT (release_id, kind, key) DO UPDATE SET before = excluded.before`;
  }
}

function valuesOf(work: Work, releaseId: string): Promise<ValueChange[]> {
  return work.db
    .$queryRaw`SELECT kind, key, before, after FROM release_values WHERE release_id = ${releaseId}::uuid`;
}

/**
 * The changes that a release which has waited is still to make. It loses those to values that have been changed
 * since it was prepared, other than by a release that was prepared before it.
 */
export async function takeValuesDue(work: Work, release: StoredRelease): Promise<ValueChange[]> {
  const changes = await valuesOf(work, release.id);
  const current = await currentValues(work, changes);
  const overtaken = changes
    .map((change) => ({ ...change, now: current(change) }))
    .filter(({ now, before, after }) => !isDeepStrictEqual(now, before) && !isDeepStrictEqual(now, after));
  if (overtaken.length === 0) return changes;
  await work.db.$executeRaw`
    DELETE FROM release_values own USING jsonb_to_recordset(${JSON.stringify(overtaken)}::jsonb) AS site(kind text, key text, now jsonb)
    WHERE own.release_id = ${release.id}::uuid AND (own.kind, own.key) = (site.kind, site.key) AND NOT EXISTS (
      SELECT FROM releases r JOIN release_values other ON other.release_id = r.id
      WHERE r.site_id = ${work.site.id}::uuid AND r.number < ${release.number} AND r.released_at >= ${release.createdAt}
        AND (other.kind, other.key, other.after) = (site.kind, site.key, site.now))`;
  return valuesOf(work, release.id);
}

/** What has been changed again since the release stays as it is, since it has no history to keep that work in. */
export async function valuesToUndo(work: Work, releaseId: string): Promise<ValueChange[]> {
  const changes = await valuesOf(work, releaseId);
  const current = await currentValues(work, changes);
  return changes
    .filter((change) => isDeepStrictEqual(current(change), change.after))
    .map(({ kind, key, before }) => ({ kind, key, after: before }));
}
