import { randomBytes } from 'node:crypto';
import type { IncomingMessage } from 'node:http';

export const REQUEST_ID_HEADER = 'x-request-id';

const ID = Symbol('requestId');
const PROCESS = randomBytes(6).toString('hex');
let issued = 0;

/** The id under which a request is logged: the one that a proxy gave it, if that is fit for a log, or else a new one. */
export function requestIdOf(request: IncomingMessage & { [ID]?: string }): string {
  const given = request.headers[REQUEST_ID_HEADER];
  if (typeof given === 'string' && /^[\w.:=-]{8,128}$/.test(given)) return given;
  return (request[ID] ??= `${PROCESS}-${++issued}`);
}
