import { randomUUID } from 'node:crypto';
import { finished } from 'node:stream/promises';
import { setTimeout as delay } from 'node:timers/promises';
import { MediaStoreOutage, MediaStoreRefusal } from '../../../platform/http/media-store-error.js';
import { backoff } from '../../../platform/jobs/backoff.js';
import type { S3Options } from '../../../platform/settings/server-options.js';
import { type Bytes, type ByteStore, gather, hashOf, inMemory } from './byte-store.js';
import { bodyOf, NAME_THE_BUCKET, type Patience, type S3Request, sendToS3 } from './s3-request.js';

/** The attempts at one piece of work. */
class Retries {
  readonly #began = performance.now();
  #failures = 0;

  constructor(private readonly patience: Patience) {}

  /** Waits until it is time for the next attempt, or throws the error if there is to be none. */
  async pauseAfter(error: unknown): Promise<void> {
    const { attempts, firstPauseMs, withinMs, signal } = this.patience;
    if (!(error instanceof MediaStoreOutage) || ++this.#failures >= attempts) throw error;
    const pauseMs = Math.max(backoff(this.#failures, firstPauseMs), error.askedSeconds * 1_000);
    const spentMs = this.#failures === 1 ? 0 : performance.now() - this.#began;
    if (spentMs + pauseMs > withinMs) throw error;
    await delay(pauseMs, undefined, { signal }).catch(() => Promise.reject(error));
  }
}

const SHARED_MARK = Buffer.from(
  'More than one Masterpage installation has used this object, so none removes it.',
);

/** To a key that may not list the bucket, S3 does not admit that an object is missing. */
export function isAbsence(error: unknown): boolean {
  return error instanceof MediaStoreRefusal && ['NoSuchKey', 'AccessDenied'].includes(error.s3Code ?? '');
}

/** An object for each blob, in a bucket that stays private. It fails with a MediaStoreOutage or a MediaStoreRefusal. */
export class S3Store implements ByteStore {
  /** Most of a read is waiting. */
  readonly readsAtOnce = 32;
  #hasBucket = false;

  constructor(
    private readonly options: S3Options,
    private readonly patience: Patience,
  ) {}

  /** Resolves once the same bytes have been read back. */
  async write(id: string, bytes: Bytes): Promise<void> {
    const hash = await this.put(id, bytes);
    const readBack = await hashOf(this.read(id, 0, bytes.size - 1));
    if (readBack !== hash) throw notTheObject(id);
  }

  /** Returns the hash of what it sent. */
  async put(name: string, body: Bytes): Promise<string> {
    // Some stores make any bucket that is written to. With none in the address, they take the object's name for one.
    if (!this.#hasBucket) await this.find(randomUUID(), 1);
    this.#hasBucket = true;
    const hash = await hashOf(body.pieces());
    const headers = { 'content-length': String(body.size), 'x-amz-content-sha256': hash };
    await this.#call({ method: 'PUT', name, headers, body });
    return hash;
  }

  /** After a failure it goes on from the byte that it had reached. */
  async *read(id: string, start: number, end: number): AsyncGenerator<Buffer> {
    let retries = new Retries(this.patience);
    // It is held back until the answer has ended. A reader that stopped at it would close a connection that can be reused.
    let last: Buffer | undefined;
    for (let at = start; at <= end;) {
      try {
        const headers = { range: `bytes=${at}-${end}` };
        const answer = await sendToS3(this.options, this.patience, { method: 'GET', name: id, headers });
        // Some servers answer 200 to a range that is the whole object.
        const isFromThere = answer.statusCode === 206 || at === 0;
        const isAsLong = Number(answer.headers['content-length'] ?? end + 1 - at) === end + 1 - at;
        for await (const piece of bodyOf(answer)) {
          if (!isFromThere || !isAsLong || (at += piece.length) > end + 1) throw notTheObject(id);
          if (at > end) last = piece;
          else yield piece;
          retries = new Retries(this.patience);
        }
        if (at <= end) throw notTheObject(id);
      } catch (error) {
        await retries.pauseAfter(error);
      }
    }
    if (last !== undefined) yield last;
  }

  /** The first `size` bytes of an object, or undefined if there is none. */
  async find(name: string, size: number): Promise<Buffer | undefined> {
    try {
      return await gather(this.read(name, 0, size - 1), size);
    } catch (error) {
      if (isAbsence(error)) return undefined;
      throw error;
    }
  }

  /** Keeps the installation that wrote the object from ever removing it. */
  async share(id: string): Promise<void> {
    await this.put(sharedMarkOf(id), inMemory(SHARED_MARK));
  }

  /** Leaves an object that is shared. Says whether it is gone. */
  async remove(id: string): Promise<boolean> {
    if ((await this.find(sharedMarkOf(id), SHARED_MARK.length)) !== undefined) return false;
    await this.#call({ method: 'DELETE', name: id }).catch((error: unknown) => {
      if (!(error instanceof MediaStoreRefusal && error.s3Code === 'NoSuchKey')) throw error;
    });
    return true;
  }

  /** For a request whose status says all. */
  async #call(request: S3Request): Promise<void> {
    for (const retries = new Retries(this.patience); ;) {
      try {
        const answer = await sendToS3(this.options, this.patience, request);
        await finished(answer.resume()).catch(() => undefined);
        return;
      } catch (error) {
        await retries.pauseAfter(error);
      }
    }
  }
}

function sharedMarkOf(id: string): string {
  return `${id}.shared`;
}

function notTheObject(id: string): MediaStoreRefusal {
  return new MediaStoreRefusal(
    `The S3 store gives other bytes for ${id} than were stored. ${NAME_THE_BUCKET}`,
  );
}
