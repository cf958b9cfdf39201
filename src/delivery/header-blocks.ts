import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Answer } from './answer.js';

/** Where Node keeps a response's header block once it has made it. It is not documented, so it is used only if found. */
type WithBlock = ServerResponse & { _header?: unknown };

/** Each holds for one second, which its Date names. */
const blocks = new WeakMap<Answer['headers'], { readonly second: number; readonly text: string }>();

/**
 * As `writeHead`, for an answer that all visitors share. Checking and joining the same headers for every request
 * takes Node a tenth of its time, so the block that it made for one is used for the others of that second.
 */
export function writeSharedHead(
  request: IncomingMessage,
  response: WithBlock,
  answer: Answer,
  headersOf: (answer: Answer) => Answer['headers'],
): void {
  const isUsual =
    request.method === 'GET' &&
    request.httpVersionMinor === 1 &&
    response.shouldKeepAlive &&
    response.getHeaderNames().length === 0;
  const second = Math.floor(Date.now() / 1_000);
  const known = isUsual ? blocks.get(answer.headers) : undefined;
  if (known?.second === second) {
    response._header = known.text;
    return;
  }
  response.writeHead(answer.status, headersOf(answer));
  if (isUsual && typeof response._header === 'string')
    blocks.set(answer.headers, { second, text: response._header });
}
