/**
 * Installations may share a bucket, and a copy of a database names the same objects as its original. So each blob
 * records who wrote it, and only that installation removes it. A copy marks what it has inherited as shared, in the
 * bucket, where the original looks before it removes anything.
 */
import { randomUUID } from 'node:crypto';
import pLimit from 'p-limit';
import type { Db } from '../../../platform/database/database.js';
import { gather, inMemory } from './byte-store.js';
import type { S3Store } from './s3-store.js';

/** More than all the processes of an installation leave between one's reading and its checking. */
const VISITS_REMEMBERED = 1_000;
const SHARED_AT_ONCE = 16;
const SHARED_PER_QUERY = 200;

/**
 * Gives this installation's `id`. Loading a dump gives the table another oid or cluster, TEMPLATE gives the database
 * another oid, and a copied data folder has another path, which only a privileged role can see.
 */
export const OWNER_QUERY = `
  INSERT INTO media_owners (place, id, visits)
  SELECT concat_ws(' ', system_identifier, d.oid, 'media_owners'::regclass::oid,
    (SELECT md5(setting) FROM pg_settings WHERE name = 'data_directory')), gen_random_uuid(), '{}'
  FROM pg_control_system(), pg_database d WHERE datname = current_database()
  ON CONFLICT (place) DO UPDATE SET place = excluded.place RETURNING id`;

export async function ownerIn(db: Db): Promise<string> {
  const [{ id }] = await db.$queryRawUnsafe<[{ id: string }]>(OWNER_QUERY);
  return id;
}

/**
 * Leaves a random text in the bucket, which proves that the settings work, and returns this installation's id.
 * Nothing in a database tells it from a snapshot of its disk, but a text that it did not leave shows that such a twin
 * is at work. The one that notices takes a new id, and so becomes the copy.
 */
export async function visitBucket(db: Db, s3: S3Store): Promise<string> {
  const [owner, visit] = [await ownerIn(db), randomUUID()];
  const name = `installation-${owner}`;
  const last = (await s3.find(name, visit.length))?.toString() ?? null;
  const isAlone = await db.$executeRaw`
    UPDATE media_owners SET visits = (${visit}::text || visits)[1:${VISITS_REMEMBERED}::int]
    WHERE id = ${owner}::uuid AND (${last}::text IS NULL OR ${last}::text = ANY(visits))`;
  if (isAlone === 0) {
    await db.mediaOwner.updateMany({ where: { id: owner }, data: { id: randomUUID(), visits: [] } });
    return visitBucket(db, s3);
  }
  await s3.put(name, inMemory(Buffer.from(visit)));
  // Another node may have written since, so the text is not compared. A key that may not read fails here.
  await gather(s3.read(name, 0, visit.length - 1), visit.length);
  return owner;
}

/** Marks the objects that another installation wrote and this one uses. Returns how many. */
export async function shareInherited(db: Db, s3: S3Store, owner: string): Promise<number> {
  const limit = pLimit(SHARED_AT_ONCE);
  for (let count = 0, after = '00000000-0000-0000-0000-000000000000'; ;) {
    const rows = await db.mediaBlob.findMany({
      where: { id: { gt: after }, store: 's3', owner: { not: owner }, unusedSince: null },
      orderBy: { id: 'asc' },
      select: { id: true },
      take: SHARED_PER_QUERY,
    });
    const ids = rows.map(({ id }) => id);
    if (ids.length === 0) return count;
    await limit
      .map(ids, (id) => s3.share(id))
      .finally(() => {
        limit.clearQueue();
      });
    await db.mediaBlob.updateMany({ where: { id: { in: ids } }, data: { owner: null } });
    count += ids.length;
    after = ids.at(-1) ?? after;
  }
}
