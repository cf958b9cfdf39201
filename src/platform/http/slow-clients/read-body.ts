import { randomUUID } from 'node:crypto';
import { type FileHandle, open, rm, writeFile } from 'node:fs/promises';
import type { IncomingMessage } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import pLimit from 'p-limit';
import { Problem } from '../problem.js';
import { SLOW_CLIENT_LIMITS as LIMITS } from './limits.js';
import { inMemory, onDisk, waitForSender } from './waiting-room.js';

/** No file is worth opening for less. */
const ALWAYS_IN_MEMORY = 8 * 1024;
/** Bodies go to disk once this share of the memory for slow clients is taken. */
const SCARCE = 1 / 4;
/** A client can send a body in pieces of one byte. */
const BYTES_PER_PIECE = 200;

/** Many that end together would each be in memory at once. */
const readBackInTurn = pLimit(2);

export function bodyTooLarge(mostBytes: number): Problem {
  return Problem.of('request-too-large', `A request body may have ${mostBytes.toLocaleString('en')} bytes.`);
}

/**
 * A request's body as it was sent. It is kept in memory while that is plentiful, and otherwise in a file, so that no
 * sender waits for another. Throws a Problem if it is too large or cut off.
 */
export async function readBody(request: IncomingMessage, mostBytes: number): Promise<Buffer> {
  const { 'content-length': length = '0', 'transfer-encoding': chunked } = request.headers;
  if (request.readableEnded || (length === '0' && chunked === undefined)) return Buffer.alloc(0);
  const isTooLarge = (size: number): boolean => Math.max(size, Number(length)) > mostBytes;
  const pieces: Buffer[] = [];
  let size = 0;
  let wait = waitForSender(request);
  /** Null if none can be made. */
  let file: FileHandle | null | undefined;
  try {
    for await (const piece of request.iterator({ destroyOnReturn: false }) as AsyncIterable<Buffer>) {
      wait.noteProgress();
      // The rest is read all the same, since a client that is still sending would miss the refusal.
      if (isTooLarge((size += piece.length))) continue;
      const weight = size + BYTES_PER_PIECE * pieces.push(piece);
      const isScarce = weight > ALWAYS_IN_MEMORY && inMemory.bytes > SCARCE * LIMITS.memoryBytes;
      if (isScarce && file === undefined && (file = await openNamelessFile())) {
        wait.end();
        wait = waitForSender(request, onDisk);
      }
      wait.weigh(weight);
      if (file) await writeFile(file, pieces.splice(0));
    }
    wait.end();
    if (isTooLarge(size)) throw bodyTooLarge(mostBytes);
    return file ? await readBackInTurn(readBack, file, size) : Buffer.concat(pieces);
  } catch (error) {
    throw request.readableAborted ? Problem.of('invalid-request', 'The request body was cut off.') : error;
  } finally {
    wait.end();
    request.resume();
    await file?.close();
  }
}

/** A crash leaves nothing of it behind. */
async function openNamelessFile(): Promise<FileHandle | null> {
  const path = join(tmpdir(), `masterpage-body-${randomUUID()}`);
  const file = await open(path, 'ax+', 0o600).catch(() => null);
  if (file !== null) await rm(path).catch(() => undefined);
  return file;
}

async function readBack(file: FileHandle, size: number): Promise<Buffer> {
  const { buffer, bytesRead } = await file.read(Buffer.allocUnsafe(size), 0, size, 0);
  if (bytesRead < size) throw new Error('A temporary file is shorter than what was written to it.');
  return buffer;
}
