import type { RequestHandler } from 'express';
import { ReadStream } from 'node:fs';
import type { ServerResponse } from 'node:http';
import { Readable } from 'node:stream';
import { inMemory, STREAM_BYTES, type Wait, waitForReader } from './waiting-room.js';

/** A longer body is written in slices, since one write shows nothing of the reader's progress. */
export const SLICE_BYTES = 256 * 1024;

/** Ends an answer whose head states its length. What the system takes at once costs nothing more than `end`. */
export function sendBody(response: ServerResponse, body: Buffer): void {
  if (body.length > SLICE_BYTES && response.req.method !== 'HEAD') slicesOf(response, body).pipe(response);
  else {
    response.end(body);
    if (response.writableLength > 0) waitForReader(response, body).weigh(body.length);
  }
}

/** For piping to `response`. */
export function slicesOf(response: ServerResponse, given: Buffer): Readable {
  const body = given.length > SLICE_BYTES ? inMemory.sameAs(given) : given;
  const wait = waitForReader(response, body);
  wait.weigh(body.length);
  let at = 0;
  return new Readable({
    read() {
      wait.noteProgress();
      this.push(at < body.length ? body.subarray(at, (at += SLICE_BYTES)) : null);
    },
  });
}

/** Writes an answer that is made as it goes, one piece at a time. */
export class PacedWriter {
  readonly wait: Wait;
  #resume = (): void => undefined;

  constructor(private readonly response: ServerResponse) {
    this.wait = waitForReader(response);
    response.once('close', () => {
      this.#resume();
    });
  }

  /** Resolves once the system has taken the piece, which can then be overwritten, or the connection is gone. */
  async write(piece: Buffer, { isLast = false } = {}): Promise<void> {
    if (this.wait.isOver) return;
    await new Promise<void>((resolve) => {
      this.#resume = resolve;
      if (isLast) this.response.end(piece);
      else this.response.write(piece, this.#resume);
    });
    this.wait.noteProgress();
  }
}

/** Asks for each piece only when the client has taken the one before. A failure cuts the connection. */
export async function sendPieces(response: ServerResponse, pieces: AsyncIterable<Buffer>): Promise<void> {
  const writer = new PacedWriter(response);
  try {
    for await (const piece of pieces) {
      writer.wait.weigh(piece.length);
      for (let at = 0; at < piece.length; at += SLICE_BYTES)
        await writer.write(piece.subarray(at, at + SLICE_BYTES));
      if (writer.wait.isOver) return;
    }
    await writer.write(Buffer.alloc(0), { isLast: true });
  } catch (error) {
    response.destroy();
    throw error;
  }
}

/** Holds whatever Express sends, whole or from a file, to the limits on slow clients. */
export const mindSlowReaders: RequestHandler = (_request, response, next) => {
  const end = response.end.bind(response);
  response.end = ((...args: Parameters<typeof end>) => {
    response.end = end;
    const [body] = args as unknown[];
    if (!Buffer.isBuffer(body) || response.headersSent || !response.hasHeader('content-length'))
      return end(...args);
    sendBody(response, body);
    return response;
  }) as typeof end;
  response.once('pipe', (source: Readable) => {
    if (!(source instanceof ReadStream)) return;
    const wait = waitForReader(response);
    wait.weigh(STREAM_BYTES);
    response.on('drain', () => {
      wait.noteProgress();
    });
  });
  next();
};
