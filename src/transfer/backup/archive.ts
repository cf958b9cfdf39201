/** What an archive's frames say, and in which order: the manifest, each table, each blob, the end. */
import { promisify } from 'node:util';
import { deflateRaw, inflateRaw } from 'node:zlib';
import { z } from 'zod';
import { inEvenPieces } from '../../content/media/storage/byte-store.js';
import { readMigrations } from '../../platform/database/history.js';
import { VERSION } from '../../platform/settings/package.js';
import {
  ArchiveError,
  FORMAT,
  type Frame,
  FrameReader,
  FrameWriter,
  KINDS,
  MOST_FRAME_BYTES,
} from './frames.js';

const [deflate, inflate] = [promisify(deflateRaw), promisify(inflateRaw)];
const NEW_LINE = 0x0a;

const Name = z.string().min(1).max(255);
const Count = z.int().nonnegative();
const Table = z.object({ name: Name, columns: z.array(Name) });
const BlobHead = z.object({ id: z.guid(), size: Count });
const End = z.object({ missingMedia: Count });
/** All that a later release must keep, so that this one can refuse its archives by name. */
const Maker = z.object({ version: Name, migrations: z.array(Name).min(1) });
const Manifest = Maker.extend({
  createdAt: z.iso.datetime(),
  tables: z.array(Name),
  sequences: z.array(z.object({ name: Name, value: z.string().regex(/^-?\d{1,19}$/) })),
});

export type Table = z.output<typeof Table>;
export type BlobHead = z.output<typeof BlobHead>;
export type Manifest = z.output<typeof Manifest>;
export type Pieces = AsyncIterable<Buffer> | Iterable<Buffer>;

export interface Summary {
  readonly format: number;
  /** Of the Masterpage that made it. */
  readonly version: string;
  readonly createdAt: string;
  readonly bytes: number;
  readonly rows: number;
  /** Image variants count too. */
  readonly mediaFiles: number;
  readonly mediaBytes: number;
  /** Files in use whose bytes were already lost when it was made. */
  readonly missingMedia: number;
}

/** Each call must read its pieces to the end. Rows are in the text format of COPY. */
export interface Sink {
  table(table: Table, rows: AsyncIterable<Buffer>): Promise<void>;
  blob(blob: BlobHead, bytes: AsyncIterable<Buffer>): Promise<void>;
}

class Tally {
  rows = 0;
  mediaFiles = 0;
  mediaBytes = 0;

  countRows(piece: Buffer): void {
    for (let at = piece.indexOf(NEW_LINE); at >= 0; at = piece.indexOf(NEW_LINE, at + 1)) this.rows++;
  }

  countBlob({ size }: BlobHead): void {
    this.mediaFiles++;
    this.mediaBytes += size;
  }

  summary({ version, createdAt }: Manifest, bytes: number, missingMedia: number): Summary {
    const { rows, mediaFiles, mediaBytes } = this;
    return { format: FORMAT, version, createdAt, bytes, rows, mediaFiles, mediaBytes, missingMedia };
  }
}

export class ArchiveWriter implements Sink {
  readonly #tally = new Tally();

  private constructor(
    private readonly frames: FrameWriter,
    private readonly manifest: Manifest,
  ) {}

  static async start(write: (bytes: Buffer) => Promise<void>, manifest: Manifest): Promise<ArchiveWriter> {
    const frames = new FrameWriter(write);
    await frames.addJson(KINDS.manifest, manifest);
    return new ArchiveWriter(frames, manifest);
  }

  async table({ name, columns }: Table, rows: Pieces): Promise<void> {
    await this.frames.addJson(KINDS.table, { name, columns });
    for await (const piece of inEvenPieces(rows)) {
      this.#tally.countRows(piece);
      await this.frames.add(KINDS.rows, await deflate(piece, { level: 3 }));
    }
  }

  async blob({ id, size }: BlobHead, bytes: Pieces): Promise<void> {
    await this.frames.addJson(KINDS.blob, { id, size });
    for await (const piece of inEvenPieces(bytes)) await this.frames.add(KINDS.bytes, piece);
    this.#tally.countBlob({ id, size });
  }

  async end(missingMedia: number): Promise<Summary> {
    await this.frames.addJson(KINDS.end, { missingMedia });
    return this.#tally.summary(this.manifest, this.frames.size, missingMedia);
  }
}

/** Reads once, from start to end. Whatever is wrong with the archive is an ArchiveError. */
export class ArchiveReader {
  readonly #tally = new Tally();

  private constructor(
    private readonly frames: FrameReader,
    readonly manifest: Manifest,
    private frame: Frame,
  ) {}

  static async open(source: AsyncIterable<Buffer>): Promise<ArchiveReader> {
    const frames = new FrameReader(source);
    const first = await frames.next();
    const { version, migrations } = parse(frames, first, KINDS.manifest, Maker);
    const known = (await readMigrations()).map(({ name }) => name);
    const unknown = migrations.find((name) => !known.includes(name));
    if (unknown !== undefined)
      throw new ArchiveError(
        'newer-archive',
        `The archive was made by Masterpage ${version}, and has the migration ${unknown}, which this one (${VERSION}) lacks. Upgrade Masterpage.`,
      );
    const manifest = parse(frames, first, KINDS.manifest, Manifest);
    frames.place = 'after its manifest';
    return new ArchiveReader(frames, manifest, await frames.next());
  }

  /** The rows handed to a sink so far. */
  get rows(): number {
    return this.#tally.rows;
  }

  damaged(cause: string): ArchiveError {
    return this.frames.damaged(cause);
  }

  async readInto(sink: Sink): Promise<Summary> {
    const { frames, manifest } = this;
    for (const name of manifest.tables) {
      const table = parse(frames, this.frame, KINDS.table, Table);
      if (table.name !== name) throw frames.damaged(`the table ${name} should come next`);
      frames.place = `in the table ${name}`;
      await sink.table(table, this.#rows());
    }
    while (this.frame.kind === KINDS.blob) {
      const blob = parse(frames, this.frame, KINDS.blob, BlobHead);
      frames.place = `in the media file ${blob.id}`;
      await sink.blob(blob, this.#bytes(blob));
      this.#tally.countBlob(blob);
    }
    frames.place = 'at its end';
    const { missingMedia } = parse(frames, this.frame, KINDS.end, End);
    await frames.expectEnd();
    return this.#tally.summary(manifest, frames.offset, missingMedia);
  }

  async *#rows(): AsyncGenerator<Buffer> {
    while ((this.frame = await this.frames.next()).kind === KINDS.rows) {
      const piece = await inflate(this.frame.payload, { maxOutputLength: MOST_FRAME_BYTES }).catch(() => {
        throw this.frames.damaged('its rows cannot be unpacked');
      });
      this.#tally.countRows(piece);
      yield piece;
    }
  }

  async *#bytes({ size }: BlobHead): AsyncGenerator<Buffer> {
    let left = size;
    while ((this.frame = await this.frames.next()).kind === KINDS.bytes) {
      if ((left -= this.frame.payload.length) < 0) break;
      yield this.frame.payload;
    }
    if (left !== 0) throw this.frames.damaged(`it does not have the ${size} bytes that it should`);
  }
}

function parse<Schema extends z.ZodType>(
  frames: FrameReader,
  { kind, payload }: Frame,
  expected: string,
  schema: Schema,
): z.output<Schema> {
  if (kind !== expected) throw frames.damaged('a frame is out of place');
  try {
    return schema.parse(JSON.parse(payload.toString()));
  } catch {
    throw frames.damaged('a frame does not say what its kind should');
  }
}

/** Reads all of an archive, and needs no database. */
export async function verifyArchive(source: AsyncIterable<Buffer>): Promise<Summary> {
  const drain = async (_: unknown, pieces: AsyncIterable<Buffer>): Promise<void> => {
    const iterator = pieces[Symbol.asyncIterator]();
    while ((await iterator.next()).done !== true);
  };
  return (await ArchiveReader.open(source)).readInto({ table: drain, blob: drain });
}
