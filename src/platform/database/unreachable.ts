import { connectionErrors } from './pool.js';

/** Node's own, which an application's calls to other servers have too. A stopped Postgres takes its socket file away. */
const SOCKET_CODES =
  /^E(?:CONNREFUSED|CONNRESET|PIPE|TIMEDOUT|HOSTUNREACH|HOSTDOWN|NETUNREACH|NETDOWN|NOTFOUND|AI_AGAIN|NOENT)$/;
const CODES = new RegExp(
  `^(?:${[
    // Postgres is starting, stopping or closed to connections, or has ended a silent one.
    '08...|57P0[1235]|55000|25P03',
    // It is out of memory or connections, or has become a standby.
    '53[23]00|25006',
    // It has given up on a lock.
    '40001|40P01|55P03',
    // Prisma and its adapter.
    'P10(?:01|02|08|17)|P20(?:24|28|37)|DatabaseNotReachable|ConnectionClosed|SocketTimeout',
  ].join('|')})$`,
);
/** The driver gives these no code. */
const MESSAGES =
  /^(?:Connection terminated|timeout exceeded when trying to connect|Client has encountered a connection error|Client was closed|Query read timeout)/;

const TIMEOUTS = /^(?:Query read timeout|timeout exceeded|Connection terminated due to connection timeout)/;

/** For a query that was not even tried, or was given up on, because Postgres is not answering. */
export class UnreachableError extends Error {
  override readonly name = 'UnreachableError';
  readonly code = 'ETIMEDOUT';

  constructor() {
    super('The database is not answering.');
  }
}

interface Wrapped {
  code?: unknown;
  originalCode?: unknown;
  kind?: unknown;
  message?: unknown;
  /** Prisma's errors have it. */
  clientVersion?: unknown;
  cause?: unknown;
  meta?: { driverAdapterError?: unknown };
}

/** Whether Postgres cannot be reached or cannot do the work for now, so that the same work may succeed later. */
export function isUnreachable(error: unknown): boolean {
  const layers = layersOf(error);
  return layers.some((one) => matches(one, CODES, MESSAGES) || isLostConnection(one)) || isOutOfSpace(error);
}

/** Postgres has a code for a full disk, and none for a used-up quota or a limit on a file's size. */
export function isOutOfSpace(error: unknown): boolean {
  return layersOf(error).some((one) =>
    matches(one, /^53100$/, /^could not .*: (?:Disk quota exceeded|File too large)$/),
  );
}

function isLostConnection(error: Wrapped): boolean {
  const isOurs = connectionErrors.has(error) || error.clientVersion !== undefined;
  return error instanceof UnreachableError || (isOurs && SOCKET_CODES.test(String(error.code)));
}

function matches({ code, originalCode, kind, message }: Wrapped, codes: RegExp, messages: RegExp): boolean {
  return (
    [code, originalCode, kind].some((value) => typeof value === 'string' && codes.test(value)) ||
    (typeof message === 'string' && messages.test(message))
  );
}

/** The error, and all that it wraps. */
function layersOf(error: unknown): Wrapped[] {
  if (typeof error !== 'object' || error === null) return [];
  const { cause, meta } = error as Wrapped;
  return [error, ...layersOf(cause), ...layersOf(meta?.driverAdapterError)];
}

/** Whether the driver gave up waiting, rather than being turned away. */
export function isTimeout(error: unknown): boolean {
  return error instanceof Error && TIMEOUTS.test(error.message);
}
