import { createReadStream } from 'node:fs';
import { type Bytes, PIECE_BYTES } from './storage/byte-store.js';

export function onDisk(path: string, size: number): Bytes {
  return { size, pieces: () => createReadStream(path, { highWaterMark: PIECE_BYTES }) };
}
