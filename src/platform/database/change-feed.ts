import { type Database, type Db, Prisma } from './database.js';

export const CHANGE_CHANNEL = 'masterpage_changes';
const MOST_LISTED_TOPICS = 3_000;
const MOST_REPLAYED = 1_000;
const MOST_KEPT = 10_000;

/** Stands for all of a site's topics. It also takes their place when too many have changed to list. */
export const EVERY_TOPIC = '*';

/** What one transaction changed of what visitors see. */
export interface ChangeNotice {
  readonly siteId: string;
  readonly releaseId?: string | null;
  readonly topics: readonly string[];
}

/**
 * Takes the next number and tells every node, both at commit. The counter's row stays locked until then,
 * so changes become visible in number order and a reader can never skip one. Call it last in a transaction.
 */
export async function appendChange(db: Db, { siteId, releaseId, topics }: ChangeNotice): Promise<void> {
  await db.$executeRaw`
    WITH counter AS (UPDATE installation SET last_change = last_change + 1 RETURNING last_change),
    pruned AS (DELETE FROM changes WHERE number <= (SELECT last_change FROM counter) - ${MOST_KEPT}),
    change AS (
      INSERT INTO changes (number, site_id, release_id, topics)
      SELECT last_change, ${siteId}::uuid, ${releaseId ?? null}::uuid,
        ${topics.length > MOST_LISTED_TOPICS ? [EVERY_TOPIC] : topics}::text[]
      FROM counter RETURNING number
    )
    SELECT pg_notify(${CHANGE_CHANNEL}, number::text) FROM change`;
}

/** A number alone does not name a change: a database that is restored, or fails over, gives numbers out again. */
export interface FeedPosition {
  readonly number: bigint;
  /** Undefined before the first change. */
  readonly madeAt: number | undefined;
}

type Change = Prisma.ChangeGetPayload<object>;

/** As text, since a host application may have changed how the driver reads numbers and times. */
const NEWEST = Prisma.sql`
  SELECT last_change::text AS number, round(extract(epoch FROM created_at) * 1000)::text AS "madeAt"
  FROM installation LEFT JOIN changes ON number = last_change`;

export async function isNewest(database: Database, { number, madeAt }: FeedPosition): Promise<boolean> {
  const [row] = await database.readQuickly<[string, string | null]>(NEWEST);
  return row?.[0] === String(number) && row[1] === (madeAt?.toString() ?? null);
}

/** `changes` is undefined if they cannot be replayed from there, and all must be read anew. Call it in a snapshot. */
export async function readChanges(
  db: Db,
  from: FeedPosition,
): Promise<{ position: FeedPosition; changes: Change[] | undefined }> {
  const [newest] = await db.$queryRaw<[{ number: string; madeAt: string | null }]>(NEWEST);
  const position = {
    number: BigInt(newest.number),
    madeAt: newest.madeAt === null ? undefined : Number(newest.madeAt),
  };
  const isNear = from.number >= 0n && position.number - from.number <= MOST_REPLAYED;
  if (!isNear) return { position, changes: undefined };
  const rows = await db.change.findMany({
    where: { number: { gte: from.number } },
    orderBy: { number: 'asc' },
  });
  const isSameHistory =
    rows.find(({ number }) => number === from.number)?.createdAt.getTime() === from.madeAt;
  return { position, changes: isSameHistory ? rows.filter(({ number }) => number > from.number) : undefined };
}

/** Tells this process's own readers of a commit, so that its next request need not wait for a notification. */
export class LocalChanges {
  readonly #listeners: (() => Promise<void>)[] = [];

  /** The listener must not reject: the write has been committed by then. */
  subscribe(listener: () => Promise<void>): void {
    this.#listeners.push(listener);
  }

  async announce(): Promise<void> {
    await Promise.all(this.#listeners.map((listener) => listener()));
  }
}
