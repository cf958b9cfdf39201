import pg from 'pg';
import { applySettings } from './session.js';

/** The driver passes on a socket's errors as they are. They are noted, since any other socket's look the same. */
export const connectionErrors = new WeakSet<object>();

export class PostgresClient extends pg.Client {
  constructor(config?: pg.ClientConfig) {
    super(config);
    this.connection.on('error', (error: object) => connectionErrors.add(error));
  }
}

/** By default the system waits two hours before it asks whether a silent Postgres is still there. */
export const KEEP_ALIVE = { keepAlive: true, keepAliveInitialDelayMillis: 10_000 };

/** A node that freezes, or whose machine vanishes, would otherwise keep its locks for hours. */
export const LIMIT_SILENCE = `SET LOCAL idle_in_transaction_session_timeout = '60s'`;

/** How often a write that is busy with something else shows that its node is alive. */
export const SIGN_OF_LIFE_MS = 20_000;

/** How Postgres lists a server's connections, unless the URL has an `application_name`. */
export const APPLICATION_NAME = 'Masterpage';

/** Its connections behave the same whatever defaults the server, the database or the role has. */
export function openPool(
  config: pg.PoolConfig,
  schemaOf: (client: pg.ClientBase) => Promise<string>,
  onConnectionError: (error: Error) => void,
): pg.Pool {
  const pool = new pg.Pool({
    Client: PostgresClient,
    ...config,
    ...KEEP_ALIVE,
    fallback_application_name: APPLICATION_NAME,
    // eslint-disable-next-line @typescript-eslint/no-misused-promises -- the pool awaits it; its types lag
    onConnect: async (client) => applySettings(client, await schemaOf(client)),
  });
  return pool.on('error', (error: Error & { client?: unknown }) => {
    // The pool attaches the whole connection, with its key for cancelling queries, which no log should get.
    delete error.client;
    onConnectionError(error);
  });
}
