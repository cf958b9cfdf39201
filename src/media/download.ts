import type { ServerResponse } from 'node:http';
import { PacedWriter } from '../api/slow-clients/send-body.js';
import { type Blobs, LARGEST_SMALL_FILE, type Part, type StoredBlob } from './storage/blobs.js';

/** Powers of two, so that downloads of one file ask for the same parts. */
const PART_BYTES = { least: 32 * 1024, first: 256 * 1024, most: 1024 * 1024 };
/** What the downloads of a process share, each getting at least `LEAST_SLICE`. */
const SLICES_TOGETHER = 4 * 1024 * 1024;
const LEAST_SLICE = 8 * 1024;
/** With more downloads than this, parts that were read ahead would leave the cache unused. */
const FEW = 4;
const PARTS_AHEAD = 3;

let underWay = 0;

/**
 * Sends a range of a blob no faster than the client reads. While it waits it holds one slice, which is smaller the
 * more downloads there are. The parts that slices are cut from belong to the cache, which may drop them meanwhile.
 */
export class Download {
  #at: number;
  #part: Part;
  #hasBegun = false;
  #copy = Buffer.alloc(0);

  /** `end` is the last byte. */
  constructor(
    private readonly blobs: Blobs,
    private readonly blob: StoredBlob,
    start: number,
    private readonly end: number,
  ) {
    this.#at = start;
    this.#part = this.#partAt(start, blob.size > LARGEST_SMALL_FILE ? PART_BYTES.first : blob.size);
  }

  /**
   * `writeHead` is called with the first bytes in hand, so that a store that fails at once gets an error page and not a
   * head that caches would keep. A later failure cuts the connection, so that part of a file cannot pass for the whole.
   */
  async sendTo(response: ServerResponse, writeHead: () => void): Promise<void> {
    const writer = new PacedWriter(response);
    underWay++;
    try {
      while (this.#at <= this.end && !writer.wait.isOver) {
        const slice = await this.#nextSlice();
        if (!response.headersSent) writeHead();
        await writer.write(slice, { isLast: this.#at > this.end });
      }
    } catch (error) {
      if (response.headersSent) response.destroy();
      throw error;
    } finally {
      underWay--;
    }
  }

  /** It is good until the next one is asked for. */
  async #nextSlice(): Promise<Buffer> {
    const part = this.#choosePart();
    const bytes = await this.blobs.part(part);
    const rest = bytes.subarray(this.#at - part.start, this.end + 1 - part.start);
    const share = Math.max(LEAST_SLICE, 2 ** Math.floor(Math.log2(SLICES_TOGETHER / underWay)));
    let slice = rest;
    // Any view of a part keeps all of it in memory.
    if (bytes.length > share) {
      if (this.#copy.length !== share) this.#copy = Buffer.allocUnsafeSlow(share);
      slice = this.#copy.subarray(0, rest.copy(this.#copy));
    }
    this.#at += slice.length;
    this.#hasBegun = true;
    return slice;
  }

  /** Parts grow while the client keeps up, and shrink if they leave the cache before it is done with them. */
  #choosePart(): Part {
    const { start, size } = this.#part;
    if (this.#at === start + size) {
      const canGrow = size < PART_BYTES.most && this.#at % (2 * size) === 0;
      this.#part = this.#partAt(this.#at, canGrow ? 2 * size : size);
      if (underWay <= FEW && size === PART_BYTES.most) this.#readAhead();
    } else if (this.#hasBegun && !this.blobs.has(this.#part)) {
      const half = 2 ** (Math.ceil(Math.log2(size)) - 1);
      this.#part = this.#partAt(this.#at, Math.max(PART_BYTES.least, half));
    }
    return this.#part;
  }

  #readAhead(): void {
    const last = Math.min(this.end, this.#at + PARTS_AHEAD * PART_BYTES.most);
    // A failure is met again when the part's turn comes.
    for (let at = this.#at; at <= last; at += PART_BYTES.most)
      this.blobs.part(this.#partAt(at, PART_BYTES.most)).catch(() => undefined);
  }

  #partAt(at: number, size: number): Part {
    const start = at - (at % size);
    return { blob: this.blob, start, size: Math.min(size, this.blob.size - start) };
  }
}
