import { promisify } from 'node:util';
import { brotliCompress, constants, gzip } from 'node:zlib';

export type Coding = 'br' | 'gzip';

/** Less than this fits one packet as it is. */
export const SMALLEST_COMPRESSED_BYTES = 1_000;
/** The top quality, 11, saves a tenth more at fifty times the work, which a publish would ask of every page at once. */
const BROTLI_QUALITY = 6;
const MOST_REMEMBERED_HEADERS = 200;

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

/** The codings that an Accept-Encoding header takes at least as gladly as none, best first. */
export function acceptedCodings(header: string): readonly Coding[] {
  let codings = preferences.get(header);
  if (codings !== undefined) return codings;
  const weights = new Map(
    header.split(',').map((entry) => {
      const [name = '', weight] = entry.split(';');
      return [name.trim().toLowerCase(), weight === undefined ? 1 : Number(weight.split('=')[1]) || 0];
    }),
  );
  const weightOf = (coding: Coding): number => weights.get(coding) ?? weights.get('*') ?? 0;
  codings = (['br', 'gzip'] as const)
    .filter((coding) => weightOf(coding) > 0 && weightOf(coding) >= (weights.get('identity') ?? 0))
    .sort((a, b) => weightOf(b) - weightOf(a));
  if (preferences.size >= MOST_REMEMBERED_HEADERS) preferences.clear();
  preferences.set(header, codings);
  return codings;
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
