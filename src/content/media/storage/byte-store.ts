import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';

/** Bytes that can be read more than once, in pieces of at most `PIECE_BYTES`. */
export interface Bytes {
  readonly size: number;
  pieces(): AsyncIterable<Buffer> | Iterable<Buffer>;
}

export const PIECE_BYTES = 256 * 1024;

/** An advisory lock. While a backup shares it, the sweeper removes nothing: S3 is in no snapshot. */
export const SWEEP_LOCK = 72707401;

/** Where the bytes of blobs are kept. */
export interface ByteStore {
  /** How many reads are worth having under way. Each has its bytes in memory. */
  readonly readsAtOnce: number;
  write(id: string, bytes: Bytes): Promise<void>;
  /** `end` is the last byte. It holds no database connection between pieces. */
  read(id: string, start: number, end: number): AsyncIterable<Buffer>;
}

export function inMemory(buffer: Buffer): Bytes {
  return {
    size: buffer.length,
    *pieces() {
      for (let start = 0; start < buffer.length; start += PIECE_BYTES)
        yield buffer.subarray(start, start + PIECE_BYTES);
    },
  };
}

/** The same bytes in pieces of `PIECE_BYTES`, and a last one with the rest. */
export async function* inEvenPieces(pieces: ReturnType<Bytes['pieces']>): AsyncGenerator<Buffer> {
  let [held, size] = [[] as Buffer[], 0];
  for await (const piece of pieces) {
    held.push(piece);
    if ((size += piece.length) < PIECE_BYTES) continue;
    let rest = held.length === 1 ? piece : Buffer.concat(held);
    for (; rest.length >= PIECE_BYTES; rest = rest.subarray(PIECE_BYTES)) yield rest.subarray(0, PIECE_BYTES);
    [held, size] = [rest.length === 0 ? [] : [rest], rest.length];
  }
  if (size > 0) yield Buffer.concat(held);
}

/** The first `size` bytes in one buffer. */
export async function gather(pieces: ReturnType<Bytes['pieces']>, size: number): Promise<Buffer> {
  const whole = Buffer.allocUnsafeSlow(size);
  let filled = 0;
  for await (const piece of pieces) {
    filled += piece.copy(whole, filled);
    if (filled === size) return whole;
  }
  throw new Error(`A file of ${size} bytes ended after ${filled}.`);
}

/** SHA-256, in hexadecimal. */
export async function hashOf(pieces: ReturnType<Bytes['pieces']>): Promise<string> {
  const hash = createHash('sha256');
  for await (const piece of pieces) hash.update(piece);
  return hash.digest('hex');
}

export function onDisk(path: string, size: number): Bytes {
  return { size, pieces: () => createReadStream(path, { highWaterMark: PIECE_BYTES }) };
}
