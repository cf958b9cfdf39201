import { Socket } from 'node:net';
import { addAbortSignal } from 'node:stream';
import { setTimeout as delay } from 'node:timers/promises';
import type pg from 'pg';
import { KEEP_ALIVE, PostgresClient } from './pool.js';
import { codeOf, messageOf, StartupError } from './startup-error.js';

export interface ConnectOptions {
  /** How long to keep trying a server that is not up yet. */
  patienceMs?: number;
  /** Aborting ends the attempt, or the connection once it is made. */
  signal?: AbortSignal;
}

const DEFAULT_PATIENCE_MS = 5_000;
const ATTEMPT_TIMEOUT_MS = 10_000;
const RETRY_MS = 250;

const POSTGRES_STARTING = '57P03';
const WRONG_PASSWORD = '28P01';
const NO_SUCH_DATABASE = '3D000';
const NOT_UP_YET = new Set([POSTGRES_STARTING, 'ECONNREFUSED', 'ECONNRESET', 'EAI_AGAIN', 'ENOENT']);

/** Opens one connection, or throws a StartupError that says why it could not. */
export async function connect(url: string, options: ConnectOptions = {}): Promise<pg.Client> {
  const { patienceMs = DEFAULT_PATIENCE_MS, signal } = options;
  const deadline = Date.now() + patienceMs;
  for (;;) {
    signal?.throwIfAborted();
    const client = createClient(url, signal);
    try {
      await client.connect();
      return client;
    } catch (error) {
      client.connection.stream.destroy();
      signal?.throwIfAborted();
      if (!NOT_UP_YET.has(codeOf(error) ?? '') || Date.now() >= deadline) {
        throw new StartupError(explain(error, client), { cause: error });
      }
    }
    await delay(RETRY_MS, undefined, { signal });
  }
}

/** Lends `use` a connection, whose end rolls back whatever is unfinished. */
export async function withClient<Result>(
  url: string,
  options: ConnectOptions,
  use: (client: pg.Client) => Promise<Result>,
): Promise<Result> {
  const client = await connect(url, options);
  return use(client).finally(() => client.end());
}

function createClient(url: string, signal: AbortSignal | undefined): pg.Client {
  try {
    const client = new PostgresClient({
      connectionString: url,
      connectionTimeoutMillis: ATTEMPT_TIMEOUT_MS,
      ...KEEP_ALIVE,
      // Socket's own `signal` option never removes its listener, and Node warns after ten attempts.
      stream: () => (signal === undefined ? new Socket() : addAbortSignal(signal, new Socket())),
    });
    // A lost connection also fails the query under way, which is where it is reported.
    return client.on('error', () => undefined);
  } catch (error) {
    throw new StartupError(`DATABASE_URL cannot be used: ${messageOf(error)}.`, { cause: error });
  }
}

function explain(error: unknown, { host, port, user = '', database = '', password }: pg.Client): string {
  const server = `Postgres at ${host}:${port}`;
  if (codeOf(error) === WRONG_PASSWORD) {
    return `${server} refused the password of user "${user}". Check DATABASE_URL.`;
  }
  if (codeOf(error) === NO_SUCH_DATABASE) {
    return `${server} has no database "${database}". Create it, or correct DATABASE_URL.`;
  }
  if (!password && messageOf(error).startsWith('SASL')) {
    return `${server} wants a password for user "${user}". Add it to DATABASE_URL.`;
  }
  return `Cannot connect to the database, ${server} (${messageOf(error)}). Check that it is running, and check DATABASE_URL.`;
}
