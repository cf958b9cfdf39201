import { ApiResponse } from '@nestjs/swagger';
import type { IncomingMessage, OutgoingHttpHeaders, ServerResponse } from 'node:http';
import parseRange from 'range-parser';
import { evaluateConditions } from '../../delivery/http/preconditions.js';
import { sendConditional } from '../../delivery/http/responses.js';
import { encodeUrlPart } from '../../engine/index.js';
import { Download } from './download.js';
import type { Blobs, StoredBlob } from './storage/blobs.js';
import { hashOf } from './storage/byte-store.js';

interface Exchange {
  readonly request: IncomingMessage;
  readonly response: ServerResponse;
}

export type BlobHeaders = OutgoingHttpHeaders & { readonly etag: string };

/** What a browser's own players and viewers show. They run nothing as the site, and a sandbox would stop them. */
export const PLAYED = /^(?:(?:audio|video)\/[\w.-]+|application\/pdf)$/;

/** Answers 304 or 412 if the request's conditions call for it, and says whether it did. It needs none of the bytes. */
export function answersByConditions({ request, response }: Exchange, headers: BlobHeaders): boolean {
  const conditional = evaluateConditions(request, headers.etag);
  if (conditional !== undefined) sendConditional(response, conditional, headers);
  return conditional !== undefined;
}

/** Sends all of it, one range or a conditional on the request's conditions, reading no further ahead than the client does. */
export async function sendBlob(
  { request, response }: Exchange,
  blobs: Blobs,
  blob: StoredBlob,
  headers: BlobHeaders,
): Promise<void> {
  if (PLAYED.test(String(headers['content-type']))) response.removeHeader('content-security-policy');
  if (answersByConditions({ request, response }, headers)) return;
  const range = rangeOf(request, blob.size, headers.etag);
  if (range === 'unsatisfiable') {
    response
      .writeHead(416, {
        'content-range': `bytes */${blob.size}`,
        'content-length': 0,
        'cache-control': 'no-store',
      })
      .end();
    return;
  }
  const { start, end } = range ?? { start: 0, end: blob.size - 1 };
  const writeHead = (): ServerResponse =>
    response.writeHead(range === undefined ? 200 : 206, {
      ...headers,
      'accept-ranges': 'bytes',
      'content-length': end - start + 1,
      ...(range && { 'content-range': `bytes ${start}-${end}/${blob.size}` }),
    });
  if (request.method === 'HEAD') writeHead().end();
  else await new Download(blobs, blob, start, end).sendTo(response, writeHead);
}

export const GIVES_BYTES = ApiResponse({
  status: 200,
  content: { 'application/octet-stream': { schema: { type: 'string', format: 'binary' } } },
});

/** For the API: a browser saves it, and no cache keeps it. */
export async function sendAttachment(
  response: ServerResponse,
  blobs: Blobs,
  blob: StoredBlob,
  name: string,
): Promise<void> {
  const headers = {
    etag: `"${await hashOf([Buffer.from(blob.blobId)])}"`,
    'cache-control': 'no-store',
    'content-type': 'application/octet-stream',
    'content-disposition': `attachment; filename*=UTF-8''${encodeUrlPart(name)}`,
  };
  if (blob.size === 0) response.writeHead(200, headers).end();
  else await sendBlob({ request: response.req, response }, blobs, blob, headers);
}

/** Undefined for the whole file, which is also a proper answer to a malformed header and to several ranges. */
function rangeOf(
  { method, headers }: IncomingMessage,
  size: number,
  etag: string,
): parseRange.Range | 'unsatisfiable' | undefined {
  const { range = '', 'if-range': condition = etag } = headers;
  if (method !== 'GET' || !/^bytes=/i.test(range) || condition !== etag) return undefined;
  // The library refuses more final bytes than the file has, where HTTP means all of it.
  const withinFile = range.replace(
    /([=,] ?-)(\d+)/g,
    (_, start: string, length: string) => start + String(Math.min(Number(length), size)),
  );
  const ranges = parseRange(size, withinFile, { combine: true });
  if (ranges === -1) return 'unsatisfiable';
  return ranges === -2 || ranges.length > 1 ? undefined : ranges[0];
}
