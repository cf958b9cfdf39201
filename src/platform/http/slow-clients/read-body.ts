import { randomUUID } from 'node:crypto';
import { type FileHandle, open, rm } from 'node:fs/promises';
import type { IncomingMessage } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { finished, Writable } from 'node:stream';
import pLimit from 'p-limit';
import { Problem } from '../problem.js';
import { SLOW_CLIENT_LIMITS as LIMITS } from './limits.js';
import { inMemory, onDisk, type Wait, waitForSender } from './waiting-room.js';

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

/** A request's body as it was sent. Throws a Problem if it is too large or cut off. */
export async function readBody(request: IncomingMessage, mostBytes: number): Promise<Buffer> {
  const { 'content-length': length = '0', 'transfer-encoding': chunked } = request.headers;
  if (request.readableEnded || (length === '0' && chunked === undefined)) return Buffer.alloc(0);
  const body = new ArrivingBody(request, mostBytes);
  try {
    await new Promise<void>((resolve, reject) => {
      finished(request, (error) => {
        if (error) reject(Problem.of('invalid-request', 'The request body was cut off.'));
      });
      request.pipe(body).on('finish', resolve).on('error', reject);
    });
    return await body.whole();
  } finally {
    request.unpipe(body).resume();
    await body.discard();
  }
}

/** It is kept in memory while that is plentiful, and otherwise in a file, so that no sender waits for another. */
class ArrivingBody extends Writable {
  #size = 0;
  #pieces: Buffer[] = [];
  /** Null if none can be made. */
  #file: Promise<FileHandle | null> | undefined;
  #wait: Wait;

  constructor(
    private readonly request: IncomingMessage,
    private readonly mostBytes: number,
  ) {
    super();
    this.#wait = waitForSender(request);
  }

  /** The rest is read all the same, since a client that is still sending would miss the refusal. */
  get #isTooLarge(): boolean {
    return Math.max(this.#size, Number(this.request.headers['content-length'] ?? 0)) > this.mostBytes;
  }

  override _write(piece: Buffer, _encoding: string, done: (error?: Error) => void): void {
    this.#size += piece.length;
    this.#wait.noteProgress();
    if (!this.#isTooLarge) this.#pieces.push(piece);
    const weight = this.#size + BYTES_PER_PIECE * this.#pieces.length;
    if (this.#isTooLarge) done();
    else {
      if (weight > ALWAYS_IN_MEMORY && inMemory.bytes > SCARCE * LIMITS.memoryBytes)
        this.#file ??= this.#moveToDisk();
      this.#keep(weight).then(() => {
        done();
      }, done);
    }
  }

  async whole(): Promise<Buffer> {
    this.#wait.end();
    if (this.#isTooLarge) throw bodyTooLarge(this.mostBytes);
    const file = await this.#file;
    if (!file) return Buffer.concat(this.#pieces);
    return readBackInTurn(async () => {
      const { buffer, bytesRead } = await file.read(Buffer.allocUnsafe(this.#size), 0, this.#size, 0);
      if (bytesRead < this.#size) throw new Error('A temporary file is shorter than what was written to it.');
      return buffer;
    });
  }

  async discard(): Promise<void> {
    this.destroy();
    this.#pieces = [];
    const file = await this.#file;
    this.#wait.end();
    await file?.close();
  }

  async #keep(weight: number): Promise<void> {
    const file = await this.#file;
    this.#wait.weigh(weight);
    while (file && this.#pieces.length > 0) await file.appendFile(this.#pieces.shift() ?? '');
  }

  /** The file has no name, so a crash leaves nothing behind. */
  async #moveToDisk(): Promise<FileHandle | null> {
    const path = join(tmpdir(), `masterpage-body-${randomUUID()}`);
    const file = await open(path, 'ax+', 0o600).catch(() => null);
    if (file === null) return null;
    await rm(path).catch(() => undefined);
    this.#wait.end();
    this.#wait = waitForSender(this.request, onDisk);
    return file;
  }
}
