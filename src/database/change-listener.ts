import pg from 'pg';
import { CHANGE_CHANNEL } from './change-feed.js';

const POLL_MS = 1_000;

/**
 * Calls `onChange` whenever the change feed may have grown: at each notification, and once a second for
 * those that were lost or, behind a transaction pooler, never come.
 */
export class ChangeListener {
  #client: pg.Client | undefined;
  #timer: NodeJS.Timeout | undefined;

  constructor(
    private readonly url: string,
    private readonly onChange: (number?: bigint) => void,
  ) {}

  async start(): Promise<void> {
    this.#timer = setInterval(() => {
      if (this.#client === undefined) void this.#listen();
      this.onChange();
    }, POLL_MS);
    await this.#listen();
  }

  async stop(): Promise<void> {
    clearInterval(this.#timer);
    await this.#client?.end();
  }

  async #listen(): Promise<void> {
    const client = new pg.Client({
      connectionString: this.url,
      connectionTimeoutMillis: 5_000,
      keepAlive: true,
    });
    const discard = (): void => {
      if (this.#client !== client) return;
      this.#client = undefined;
      void client.end();
    };
    this.#client = client;
    client.on('error', discard).on('end', discard);
    client.on('notification', ({ payload = '' }) => {
      this.onChange(/^\d+$/.test(payload) ? BigInt(payload) : undefined);
    });
    try {
      await client.connect();
      await client.query(`LISTEN ${CHANGE_CHANNEL}`);
    } catch {
      // The next poll tries again, and reports the outage if there is one.
      discard();
    }
  }
}
