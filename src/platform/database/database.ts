import { PrismaPg } from '@prisma/adapter-pg';
import type pg from 'pg';
import { afterListening } from './deadline.js';
import { isDiskFull } from './disk.js';
import { Prisma, PrismaClient } from './generated/client.js';
import { LIMIT_SILENCE, openPool, SIGN_OF_LIFE_MS } from './pool.js';
import { findSchema } from './schema.js';
import { isTimeout } from './unreachable.js';

export { Prisma };

/** The client, or a transaction. */
export type Db = Prisma.TransactionClient;

const POOL_SIZE = 10;
const CONNECT_TIMEOUT_MS = 10_000;
/** A release of a hundred thousand pages is one transaction. */
const TRANSACTION_TIMEOUT_MS = 600_000;
const TRANSACTION_LIMITS = { maxWait: CONNECT_TIMEOUT_MS, timeout: TRANSACTION_TIMEOUT_MS };

/**
 * Has the commit wait for the disk. It also fails if a failed statement was overlooked: Postgres would answer the
 * COMMIT by rolling back, and Prisma would take that for success.
 */
const INSIST_ON_COMMIT = Prisma.sql`
  SELECT set_config('synchronous_commit', 'local', true) WHERE current_setting('synchronous_commit') = 'off'`;

/** For what visitors wait on. No amount of editing can take these connections from them. */
const QUICK_POOL_SIZE = 3;
const QUICK_TIMEOUT_MS = 3_000;

/** For menus, listings and searches, which can be slow, and so must not keep pages or the change feed waiting. */
const VISITOR_POOL_SIZE = 3;
const VISITOR_TIMEOUT_MS = 10_000;

/** The pools of connections, and the two kinds of transaction that run on them. */
export class Database {
  readonly client: PrismaClient;
  /** Whether the last quick read got no answer at all. Whoever would only wait as long should fail at once. */
  isStalled = false;
  readonly #pool: pg.Pool;
  readonly #quickPool: pg.Pool;
  readonly #visitorPool: pg.Pool;

  constructor(
    readonly url: string,
    /** Optional, since a lost connection also fails the query under way. */
    onConnectionError: (error: Error) => void = () => undefined,
    /** If Postgres is embedded. */
    readonly dataFolder?: string,
  ) {
    let schema: string | undefined;
    const schemaOf = async (client: pg.ClientBase | pg.Pool): Promise<string> =>
      (schema ??= await findSchema(client));
    const pool = (config: pg.PoolConfig): pg.Pool =>
      openPool({ connectionString: url, ...config }, schemaOf, onConnectionError);
    const impatientPool = (max: number, milliseconds: number): pg.Pool =>
      pool({ max, connectionTimeoutMillis: milliseconds, query_timeout: milliseconds });
    this.#pool = pool({ max: POOL_SIZE, connectionTimeoutMillis: CONNECT_TIMEOUT_MS });
    this.#quickPool = impatientPool(QUICK_POOL_SIZE, QUICK_TIMEOUT_MS);
    this.#visitorPool = impatientPool(VISITOR_POOL_SIZE, VISITOR_TIMEOUT_MS);
    // Prisma writes the schema into its statements. It connects at its first query, and again if that failed.
    const adapter = Object.assign(new PrismaPg(this.#pool), {
      connect: async () =>
        new PrismaPg(this.#pool, { schema: await schemaOf(this.#pool), onConnectionError }).connect(),
    });
    // Any other format takes a stack trace for every query, in case it fails.
    this.client = new PrismaClient({ adapter, errorFormat: 'minimal' });
  }

  /** Only an embedded Postgres's disk can be looked at. */
  get isDiskFull(): boolean {
    return this.dataFolder !== undefined && isDiskFull(this.dataFolder);
  }

  /** Every query in `work` sees the same moment. */
  snapshot<T>(work: (db: Db) => Promise<T>): Promise<T> {
    return this.client.$transaction(work, { ...TRANSACTION_LIMITS, isolationLevel: 'RepeatableRead' });
  }

  /**
   * Each query sees what was committed before it, which is what a writer needs once it holds a lock. If it resolves,
   * the work is on disk. If the connection is lost, the work may have been committed all the same.
   */
  transaction<T>(work: (db: Db) => Promise<T>): Promise<T> {
    const guarded = async (db: Db): Promise<T> => {
      await db.$executeRawUnsafe(LIMIT_SILENCE);
      const timer = setInterval(() => void db.$executeRaw`SELECT 1`.catch(() => undefined), SIGN_OF_LIFE_MS);
      const result = await work(db).finally(() => {
        clearInterval(timer);
      });
      await db.$executeRaw(INSIST_ON_COMMIT);
      return result;
    };
    return this.client.$transaction(guarded, { ...TRANSACTION_LIMITS, isolationLevel: 'ReadCommitted' });
  }

  /** The one value of a query, straight from the driver. Prisma takes several times as long over megabytes of text. */
  async readText({ text, values }: Prisma.Sql): Promise<string | null> {
    const { rows } = await this.#pool.query<[string | null]>({ text, values, rowMode: 'array' });
    return rows[0]?.[0] ?? null;
  }

  /** Rows as lists, from a short query that gives up after a few seconds. */
  async readQuickly<Row extends unknown[]>(query: Prisma.Sql): Promise<Row[]> {
    const wait = { wasHeldUp: true };
    const cancel = afterListening(QUICK_TIMEOUT_MS / 2, () => (wait.wasHeldUp = false));
    try {
      const { text, values } = query;
      const { rows } = await this.#quickPool.query<Row>({ text, values, rowMode: 'array' });
      this.isStalled = false;
      return rows;
    } catch (error) {
      // The driver's timers also run while this process is held up, which says nothing of Postgres.
      if (isTimeout(error) && wait.wasHeldUp) return await this.readQuickly(query);
      this.isStalled = isTimeout(error);
      throw error;
    } finally {
      cancel();
    }
  }

  /** Rows as lists, from a query whose being slow says nothing of Postgres as a whole. */
  async readForVisitor<Row extends unknown[]>({ text, values }: Prisma.Sql): Promise<Row[]> {
    return (await this.#visitorPool.query<Row>({ text, values, rowMode: 'array' })).rows;
  }

  async close(): Promise<void> {
    await this.client.$disconnect();
    await Promise.all([this.#pool.end(), this.#quickPool.end(), this.#visitorPool.end()]);
  }
}

/**
 * By the database's clock, on which all nodes agree. `now()` would be the start of the transaction, which may be long
 * ago. It is cut to the milliseconds that columns hold, since rounding could put the present into the future.
 */
export function inSeconds(seconds: number): Prisma.Sql {
  return Prisma.sql`date_trunc('milliseconds', clock_timestamp() + make_interval(secs => ${seconds}::float8))`;
}

/** Makes text match only itself inside a LIKE pattern. */
export function escapeLike(text: string): string {
  return text.replace(/[\\%_]/g, '\\$&');
}

/** Splits work so that no one statement, and no one turn of the event loop, grows with the site. */
export function* inBatches<T>(items: readonly T[], size: number): Generator<T[]> {
  for (let start = 0; start < items.length; start += size) yield items.slice(start, start + size);
}
