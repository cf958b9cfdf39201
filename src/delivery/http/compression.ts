import Negotiator from 'negotiator';
import { promisify } from 'node:util';
import { brotliCompress, constants, gzip } from 'node:zlib';
import type { Answer } from './answer.js';

export type Coding = 'br' | 'gzip';

/** Less than this fits one packet as it is. */
const SMALLEST_COMPRESSED_BYTES = 1_000;
/** The top quality, 11, saves a tenth more at fifty times the work, which a publish would ask of every page at once. */
const BROTLI_QUALITY = 6;
const MOST_REMEMBERED_HEADERS = 200;
const NONE: readonly Coding[] = [];

/** Of those that a client takes equally gladly, the first. */
const PREFERRED = ['br', 'gzip', 'identity'];

/** Browsers send a handful of different headers, so a cached answer costs no parsing. */
const preferences = new Map<string, readonly Coding[]>();

/** Runs in Node's thread pool. */
export async function compress(
  body: Buffer,
  coding: Coding,
  brotliQuality = BROTLI_QUALITY,
): Promise<Buffer> {
  if (coding === 'gzip') return promisify(gzip)(body, { level: 9 });
  const params = {
    [constants.BROTLI_PARAM_QUALITY]: brotliQuality,
    [constants.BROTLI_PARAM_MODE]: constants.BROTLI_MODE_TEXT,
    // A window larger than the page only takes memory.
    [constants.BROTLI_PARAM_LGWIN]: Math.min(22, Math.max(10, Math.ceil(Math.log2(body.length + 16)))),
    [constants.BROTLI_PARAM_SIZE_HINT]: body.length,
  };
  return promisify(brotliCompress)(body, { params });
}

/** The codings in which to send a body, best first. */
export function codingsFor(body: Buffer, acceptEncoding = ''): readonly Coding[] {
  return acceptEncoding === '' || body.length < SMALLEST_COMPRESSED_BYTES
    ? NONE
    : acceptedCodings(acceptEncoding);
}

/** The codings that an Accept-Encoding header takes at least as gladly as none, best first. */
export function acceptedCodings(header: string): readonly Coding[] {
  let codings = preferences.get(header);
  if (codings !== undefined) return codings;
  // Its published types lack the options.
  const negotiator: { encodings(available: string[], options: object): string[] } = new Negotiator({
    headers: { 'accept-encoding': header },
  });
  const ranked = [...negotiator.encodings(PREFERRED, { preferred: PREFERRED }), 'identity'];
  codings = ranked.slice(0, ranked.indexOf('identity')) as Coding[];
  if (preferences.size >= MOST_REMEMBERED_HEADERS) preferences.clear();
  preferences.set(header, codings);
  return codings;
}

/** The same answer with its `body` in that coding. */
export function inCoding(answer: Answer, coding: Coding, body: Buffer): Answer {
  const { etag } = answer.headers;
  const headers = {
    ...answer.headers,
    'content-encoding': coding,
    'content-length': String(body.length),
    ...(typeof etag === 'string' && { etag: tagInCoding(etag, coding) }),
  };
  return { ...answer, body: onItsOwn(body), headers };
}

/** Each coding is a representation of its own, and so has a tag of its own. */
export function tagInCoding(etag: string, coding: Coding): string {
  return `${etag.slice(0, -1)}.${coding}"`;
}

/** A small buffer is a slice of a larger one, all of which it would keep alive. */
export function onItsOwn(bytes: Buffer): Buffer {
  if (bytes.length === bytes.buffer.byteLength) return bytes;
  const copy = Buffer.allocUnsafeSlow(bytes.length);
  bytes.copy(copy);
  return copy;
}
