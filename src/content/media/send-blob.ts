import type { IncomingMessage, OutgoingHttpHeaders, ServerResponse } from 'node:http';
import { ApiResponse } from '@nestjs/swagger';
import parseRange from 'range-parser';
import { evaluateConditions } from '../../delivery/http/preconditions.js';
import { sendConditional } from '../../delivery/http/responses.js';
import { encodeUrlPart } from '../../engine/index.js';
import { PacedWriter } from '../../platform/http/slow-clients/send-body.js';
import { type Blobs, LARGEST_SMALL_FILE, type Part, type StoredBlob } from './storage/blobs.js';
import { hashOf, PIECE_BYTES } from './storage/byte-store.js';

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

/** Sends all of it, one range or the answer to the request's conditions, reading no further ahead than the client does. */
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
    const refusal = { 'content-range': `bytes */${blob.size}`, 'content-length': 0 };
    response.writeHead(416, { ...refusal, 'cache-control': 'no-store' }).end();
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

/** Powers of two, so that downloads of one file ask for the same parts. */
const PART_BYTES = { least: 32 * 1024, first: 256 * 1024, most: 1024 * 1024 };
/** What the downloads of a process share, each getting at least `LEAST_SLICE`. */
const SLICES_TOGETHER = 4 * 1024 * 1024;
const LEAST_SLICE = 8 * 1024;
/** A client that takes longer over one piece is not worth a connection to the store. */
const KEEPS_UP_MS = 2_000;

let underWay = 0;

/** How much one download may hold while it waits. */
function fairShare(): number {
  return Math.max(LEAST_SLICE, 2 ** Math.floor(Math.log2(SLICES_TOGETHER / underWay)));
}

/**
 * Sends a range of a blob no faster than the client reads. While downloads are few and the client keeps up, a large
 * file is streamed from its store. Otherwise it goes in slices, which are smaller the more downloads there are. They
 * are cut from parts that belong to the cache, so one slice is all that a client who stops reading holds on to.
 */
class Download {
  #at: number;
  #part: Part | undefined;
  #copy = Buffer.alloc(0);

  /** `end` is the last byte. */
  constructor(
    private readonly blobs: Blobs,
    private readonly blob: StoredBlob,
    start: number,
    private readonly end: number,
  ) {
    this.#at = start;
  }

  /**
   * `writeHead` is called with the first bytes in hand, so that a store that fails at once gets an error page and not a
   * head that caches would keep. A later failure cuts the connection, so that part of a file cannot pass for the whole.
   */
  async sendTo(response: ServerResponse, writeHead: () => void): Promise<void> {
    const writer = new PacedWriter(response);
    const send = (bytes: Buffer): Promise<void> => {
      if (!response.headersSent) writeHead();
      return writer.write(bytes, { isLast: (this.#at += bytes.length) > this.end });
    };
    const mayStream = (): boolean => !writer.wait.isOver && fairShare() >= PIECE_BYTES;
    underWay++;
    try {
      if (this.blob.size > LARGEST_SMALL_FILE && mayStream()) await this.#stream(send, mayStream);
      while (this.#at <= this.end && !writer.wait.isOver) await send(await this.#nextSlice());
    } catch (error) {
      if (response.headersSent) response.destroy();
      throw error;
    } finally {
      underWay--;
    }
  }

  async #stream(send: (bytes: Buffer) => Promise<void>, mayGoOn: () => boolean): Promise<void> {
    for await (const piece of this.blobs.read(this.blob, this.#at, this.end)) {
      const began = performance.now();
      await send(piece);
      if (performance.now() - began > KEEPS_UP_MS || !mayGoOn()) return;
    }
  }

  /** It is good until the next one is asked for. */
  async #nextSlice(): Promise<Buffer> {
    const part = (this.#part = this.#nextPart());
    const bytes = await this.blobs.part(part);
    const rest = bytes.subarray(this.#at - part.start, this.end + 1 - part.start);
    const share = fairShare();
    // Any view of a part keeps all of it in memory.
    if (bytes.length <= share) return rest;
    if (this.#copy.length !== share) this.#copy = Buffer.allocUnsafeSlow(share);
    return this.#copy.subarray(0, rest.copy(this.#copy));
  }

  /** Parts grow while the client keeps up, and shrink if they leave the cache before it is done with them. */
  #nextPart(): Part {
    if (this.#part === undefined)
      return this.#partOf(this.blob.size > LARGEST_SMALL_FILE ? PART_BYTES.first : this.blob.size);
    const { start, size } = this.#part;
    if (this.#at === start + size)
      return this.#partOf(size < PART_BYTES.most && this.#at % (2 * size) === 0 ? 2 * size : size);
    if (this.blobs.has(this.#part)) return this.#part;
    return this.#partOf(Math.max(PART_BYTES.least, 2 ** (Math.ceil(Math.log2(size)) - 1)));
  }

  /** The one of that size that holds the next byte. */
  #partOf(size: number): Part {
    const start = this.#at - (this.#at % size);
    return { blob: this.blob, start, size: Math.min(size, this.blob.size - start) };
  }
}
