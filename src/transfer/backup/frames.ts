/** An archive's bytes: one line that names the format, then frames. Each frame's checksum covers all before it. */
import { createHash } from 'node:crypto';
import type { z } from 'zod';

export const FORMAT = 1;

const SIGNATURE = 'MASTERPAGE BACKUP ';
const LONGEST_FIRST_LINE = SIGNATURE.length + 8;
const HEAD_BYTES = 5;
const CHECKSUM_BYTES = 32;
export const MOST_FRAME_BYTES = 1024 * 1024;

export const KINDS = { manifest: 'H', table: 'T', rows: 'R', blob: 'M', bytes: 'B', end: 'E' } as const;
export type Kind = (typeof KINDS)[keyof typeof KINDS];

/** The archive itself is at fault. */
export class ArchiveError extends Error {
  override readonly name = 'ArchiveError';

  constructor(
    readonly code: 'not-an-archive' | 'newer-archive' | 'truncated-archive' | 'damaged-archive',
    message: string,
  ) {
    super(message);
  }
}

function checksumOf(...parts: readonly Buffer[]): Buffer {
  return parts.reduce((hash, part) => hash.update(part), createHash('sha256')).digest();
}

export class FrameWriter {
  size = 0;
  #checksum: Buffer | undefined;

  constructor(private readonly write: (bytes: Buffer) => Promise<void>) {}

  async add(kind: Kind, payload: Buffer): Promise<void> {
    if (payload.length > MOST_FRAME_BYTES) throw new Error(`A frame cannot hold ${payload.length} bytes.`);
    const start = Buffer.from(this.#checksum === undefined ? `${SIGNATURE}${FORMAT}\n` : '');
    const head = Buffer.alloc(HEAD_BYTES, kind);
    head.writeUInt32BE(payload.length, 1);
    this.#checksum = checksumOf(this.#checksum ?? start, head, payload);
    const bytes = Buffer.concat([start, head, payload, this.#checksum]);
    this.size += bytes.length;
    await this.write(bytes);
  }

  addJson(kind: Kind, value: object): Promise<void> {
    return this.add(kind, Buffer.from(JSON.stringify(value)));
  }
}

/** It gives out no frame before its checksum has held. */
export class FrameReader {
  /** Of the frame that was read last. */
  kind = '';
  payload: Buffer = Buffer.alloc(0);
  /** The bytes taken so far. */
  offset = 0;
  /** Words for where it is, such as "in the table pages". */
  place = 'in its manifest';
  #frameStart = 0;
  #checksum: Buffer | undefined;
  #unread: Buffer = Buffer.alloc(0);
  readonly #source: AsyncIterator<Buffer, unknown>;

  constructor(source: AsyncIterable<Buffer>) {
    this.#source = source[Symbol.asyncIterator]();
  }

  /** Moves on to the next frame, and resolves to its kind. */
  async next(): Promise<string> {
    const before = this.#checksum ?? (await this.#firstLine());
    this.#frameStart = this.offset;
    const head = await this.#take(HEAD_BYTES);
    const length = head.readUInt32BE(1);
    if (length > MOST_FRAME_BYTES) throw this.damaged('a frame has an impossible length');
    const payload = await this.#take(length);
    this.#checksum = checksumOf(before, head, payload);
    if (!this.#checksum.equals(await this.#take(CHECKSUM_BYTES)))
      throw this.damaged('the checksum does not match');
    this.payload = payload;
    return (this.kind = head.toString('latin1', 0, 1));
  }

  /** The JSON in the frame that was read last. */
  parse<Content>(kind: Kind, schema: z.ZodType<Content>): Content {
    if (this.kind !== kind) throw this.damaged('a frame is out of place');
    try {
      return schema.parse(JSON.parse(this.payload.toString()));
    } catch {
      throw this.damaged('a frame does not say what its kind should');
    }
  }

  async expectEnd(): Promise<void> {
    this.#frameStart = this.offset;
    if (await this.#fill(1)) throw this.damaged('other data follows it');
  }

  damaged(cause: string): ArchiveError {
    const at = this.#frameStart.toLocaleString('en');
    return new ArchiveError(
      'damaged-archive',
      `The archive is damaged from byte ${at}, ${this.place}: ${cause}.`,
    );
  }

  async #firstLine(): Promise<Buffer> {
    await this.#fill(LONGEST_FIRST_LINE);
    const start = this.#unread.toString('latin1', 0, LONGEST_FIRST_LINE);
    const [line, format] = new RegExp(String.raw`^${SIGNATURE}([1-9]\d*)\n`).exec(start) ?? [];
    if (line === undefined) {
      const cause = start === '' ? 'it is empty' : `it does not start with "${SIGNATURE}${FORMAT}"`;
      const hint = start.startsWith('\x1f\x8b') ? ' It looks like gzip: unpack it first.' : '';
      throw new ArchiveError('not-an-archive', `This is not a Masterpage backup: ${cause}.${hint}`);
    }
    if (Number(format) > FORMAT)
      throw new ArchiveError(
        'newer-archive',
        `The archive has format ${Number(format)}, and this Masterpage reads up to format ${FORMAT}. Upgrade Masterpage.`,
      );
    return this.#take(line.length);
  }

  async #take(length: number): Promise<Buffer> {
    if (!(await this.#fill(length))) {
      const size = (this.offset + this.#unread.length).toLocaleString('en');
      throw new ArchiveError(
        'truncated-archive',
        `The archive is cut short: it ends at byte ${size}, ${this.place}.`,
      );
    }
    const taken = this.#unread.subarray(0, length);
    this.#unread = this.#unread.subarray(length);
    this.offset += length;
    return taken;
  }

  async #fill(length: number): Promise<boolean> {
    const parts = [this.#unread];
    for (let size = this.#unread.length; size < length;) {
      const next = await this.#source.next();
      if (next.done === true) break;
      parts.push(next.value);
      size += next.value.length;
    }
    if (parts.length > 1) this.#unread = Buffer.concat(parts);
    return this.#unread.length >= length;
  }
}
