import { randomUUID } from 'node:crypto';
import type pg from 'pg';
import { CHANGE_CHANNEL } from './change-feed.js';
import { type Database, Prisma } from './database.js';
import { afterListening } from './deadline.js';
import { KEEP_ALIVE, PostgresClient } from './pool.js';
import { isPooled } from './session.js';

/** How often the feed is read unasked: while notifications arrive, while they do not, and while it cannot be read. */
const POLL_MS = { notified: 500, deaf: 40, down: 250 };
const PROBE_PATIENCE_MS = 2_000;
const LOST_RETRY_MS = 1_000;
/** After meeting a pooler, or sending a probe that was never heard. */
const DEAF_RETRY_MS = 60_000;

/** Reads the feed up to at least `number`, if one is given. Resolves to the newest number, or to undefined if it cannot. */
export type FeedReader = (number?: bigint) => Promise<bigint | undefined>;

/**
 * Has the change feed read whenever it may have grown. Notifications are trusted only once one has been seen to
 * arrive; until then, and behind a pooler for good, the feed is polled many times a second.
 */
export class ChangeListener {
  hearsNotifications = false;
  #client: pg.Client | undefined;
  #heard = 0n;
  /** The newest number at the poll before. Its notification has had a whole interval to arrive. */
  #due = 0n;
  #listenAt = 0;
  #timer: NodeJS.Timeout | undefined;
  #isStopped = false;

  constructor(
    private readonly database: Database,
    private readonly read: FeedReader,
  ) {}

  start(): void {
    void this.#poll();
  }

  stop(): void {
    this.#isStopped = true;
    clearTimeout(this.#timer);
    this.#hangUp();
  }

  async #poll(): Promise<void> {
    const newest = await this.read();
    if (this.#isStopped) return;
    // A connection can go deaf without closing.
    if (this.hearsNotifications && this.#heard < this.#due) this.#hangUp();
    if (newest !== undefined) {
      this.#due = newest;
      if (!this.hearsNotifications) this.#heard = newest;
      if (this.#client === undefined && Date.now() >= this.#listenAt) void this.#listen();
    }
    const wait =
      newest === undefined ? POLL_MS.down : this.hearsNotifications ? POLL_MS.notified : POLL_MS.deaf;
    this.#timer = setTimeout(() => void this.#poll(), wait);
  }

  async #listen(): Promise<void> {
    const client = new PostgresClient({
      connectionString: this.database.url,
      connectionTimeoutMillis: 5_000,
      ...KEEP_ALIVE,
    });
    const probe = randomUUID();
    const giveUp = (retryMs: number): void => {
      if (this.#client !== client) return;
      this.#listenAt = Date.now() + retryMs;
      this.#hangUp();
    };
    const lost = (): void => {
      giveUp(LOST_RETRY_MS);
    };
    this.#client = client;
    client.on('error', lost).on('end', lost);
    client.on('notification', ({ payload = '' }) => {
      if (payload === probe && this.#client === client) this.hearsNotifications = true;
      if (/^\d+$/.test(payload)) void this.read((this.#heard = BigInt(payload)));
    });
    try {
      await client.connect();
      // LISTEN would stay on a connection that is lent to others, and PgBouncer warns of each notification there.
      if (await isPooled(client)) {
        giveUp(DEAF_RETRY_MS);
        return;
      }
      await client.query(`LISTEN ${CHANGE_CHANNEL}`);
      // From another connection, as a pooler does pass on what a connection tells itself.
      await this.database.readQuickly(Prisma.sql`SELECT pg_notify(${CHANGE_CHANNEL}, ${probe})`);
      afterListening(PROBE_PATIENCE_MS, () => {
        if (!this.hearsNotifications) giveUp(DEAF_RETRY_MS);
      });
    } catch {
      lost();
    }
  }

  #hangUp(): void {
    const client = this.#client;
    [this.#client, this.hearsNotifications] = [undefined, false];
    // A polite end would wait for a server that may not be answering.
    client?.connection.stream.destroy();
  }
}
