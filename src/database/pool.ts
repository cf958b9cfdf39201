import pg from 'pg';

/** By default the system waits two hours before it asks whether a silent Postgres is still there. */
export const KEEP_ALIVE = { keepAlive: true, keepAliveInitialDelayMillis: 10_000 };

/** A node that freezes, or whose machine vanishes, would otherwise keep its locks for hours. */
export const LIMIT_SILENCE = `SET LOCAL idle_in_transaction_session_timeout = '60s'`;

/** How often a write that is busy with something else shows that its node is alive. */
export const SIGN_OF_LIFE_MS = 20_000;

/**
 * Prisma's adapter takes every timestamp to be ISO and in UTC, and raw queries name no schema. A timeout in the driver
 * only closes the connection, which Postgres overlooks until the query ends unless told to check. On Windows it cannot.
 */
const SESSION_SETUP = `SET TIME ZONE 'UTC'; SET DateStyle = ISO;
  SELECT set_config('search_path', 'public', false) WHERE current_schema() IS DISTINCT FROM 'public';
  DO $$ BEGIN SET client_connection_check_interval = '1s'; EXCEPTION WHEN invalid_parameter_value THEN END $$`;

/** Its connections behave the same whatever defaults the server, the database or the role has. */
export function openPool(config: pg.PoolConfig, onConnectionError: (error: Error) => void): pg.Pool {
  const pool = new pg.Pool({
    ...config,
    ...KEEP_ALIVE,
    // eslint-disable-next-line @typescript-eslint/no-misused-promises -- the pool awaits it; its types lag
    onConnect: (client) => client.query(SESSION_SETUP),
  });
  return pool.on('error', (error: Error & { client?: unknown }) => {
    // The pool attaches the whole connection, with its key for cancelling queries, which no log should get.
    delete error.client;
    onConnectionError(error);
  });
}
