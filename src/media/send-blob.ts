import type { IncomingMessage, OutgoingHttpHeaders, ServerResponse } from 'node:http';
import { pipeline } from 'node:stream/promises';
import parseRange from 'range-parser';
import { codeOf } from '../database/startup-error.js';
import type { Blobs, StoredBlob } from './storage/blobs.js';

interface Exchange {
  readonly request: IncomingMessage;
  readonly response: ServerResponse;
}

type Headers = OutgoingHttpHeaders & { readonly etag: string };

/** A client that reads nothing for so long loses its connection. A player asks again for the rest. */
const IDLE_MS = 120_000;

/** Answers 304 if the client has these bytes, and says whether it did. */
export function answersUnchanged({ request, response }: Exchange, headers: Headers): boolean {
  const given = request.headers['if-none-match'] ?? '';
  const isUnchanged = given.includes(headers.etag) || given.trim() === '*';
  if (isUnchanged) response.writeHead(304, headers).end();
  return isUnchanged;
}

/** Sends all of it or one range, reading no further ahead than the client does. */
export async function sendBlob(
  { request, response }: Exchange,
  blobs: Blobs,
  blob: StoredBlob,
  headers: Headers,
): Promise<void> {
  const range = rangeOf(request, blob.size, headers.etag);
  if (range === 'unsatisfiable') {
    response.writeHead(416, { 'content-range': `bytes */${blob.size}`, 'content-length': 0 }).end();
    return;
  }
  const { start, end } = range ?? { start: 0, end: blob.size - 1 };
  const pieces = blobs.read(blob, start, end);
  try {
    // A store that fails at once gets an error page, and not a head that caches would keep.
    const first = request.method === 'HEAD' ? undefined : (await pieces.next()).value;
    response.writeHead(range === undefined ? 200 : 206, {
      ...headers,
      'accept-ranges': 'bytes',
      'content-length': end - start + 1,
      ...(range && { 'content-range': `bytes ${start}-${end}/${blob.size}` }),
    });
    if (first === undefined || first.length > end - start) response.end(first);
    else {
      response.setTimeout(IDLE_MS).write(first);
      await pipeline(pieces, response);
    }
  } catch (error) {
    const hasLeft = ['ERR_STREAM_PREMATURE_CLOSE', 'ERR_STREAM_UNABLE_TO_PIPE'].includes(codeOf(error) ?? '');
    if (!hasLeft) throw error;
  } finally {
    await pieces.return();
  }
}

/** Undefined for the whole file, which is also a proper answer to a malformed header and to several ranges. */
function rangeOf(
  { method, headers }: IncomingMessage,
  size: number,
  etag: string,
): parseRange.Range | 'unsatisfiable' | undefined {
  const { range = '', 'if-range': condition = etag } = headers;
  if (method !== 'GET' || !range.startsWith('bytes=') || condition !== etag) return undefined;
  // The library refuses more final bytes than the file has, where HTTP means all of it.
  if (Number(/^bytes=-(\d+)$/.exec(range)?.[1]) > size) return { start: 0, end: size - 1 };
  const ranges = parseRange(size, range, { combine: true });
  if (ranges === -1) return 'unsatisfiable';
  return ranges === -2 || ranges.length > 1 ? undefined : ranges[0];
}
