import type { ServerResponse } from 'node:http';
import { PacedWriter } from '../../platform/http/slow-clients/send-body.js';
import { type Blobs, LARGEST_SMALL_FILE, type Part, type StoredBlob } from './storage/blobs.js';
import { PIECE_BYTES } from './storage/byte-store.js';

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
export class Download {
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
