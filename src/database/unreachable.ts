/** Codes from Node's sockets, from Postgres and from Prisma that all mean "no usable connection". */
const CODES =
  /^(?:ECONNREFUSED|ECONNRESET|EPIPE|ETIMEDOUT|EHOSTUNREACH|EHOSTDOWN|ENETUNREACH|ENETDOWN|ENOTFOUND|EAI_AGAIN|57P0[123]|53300|55000|08\w{3}|P10(?:01|02|08|17)|P20(?:24|28|37)|DatabaseNotReachable|ConnectionClosed|SocketTimeout)$/;
/** The driver gives these no code, or none that tells: a stopped Postgres takes its socket file away. */
const MESSAGES =
  /^(?:connect ENOENT|Connection terminated|timeout exceeded when trying to connect|Client has encountered a connection error|Query read timeout)/;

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
  cause?: unknown;
  meta?: { driverAdapterError?: unknown };
}

/** Whether an error means that Postgres cannot be reached, rather than that it refused a statement. */
export function isUnreachable(error: unknown): boolean {
  if (typeof error !== 'object' || error === null) return false;
  const { code, originalCode, kind, message, cause, meta } = error as Wrapped;
  return (
    [code, originalCode, kind].some((value) => typeof value === 'string' && CODES.test(value)) ||
    (typeof message === 'string' && MESSAGES.test(message)) ||
    [cause, meta?.driverAdapterError].some(isUnreachable)
  );
}

/** Whether the driver gave up waiting, rather than being turned away. */
export function isTimeout(error: unknown): boolean {
  return (
    error instanceof Error &&
    /^(?:Query read timeout|timeout exceeded|Connection terminated due to connection timeout)/.test(
      error.message,
    )
  );
}
