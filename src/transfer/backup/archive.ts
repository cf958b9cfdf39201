/** What an archive's frames say, and in which order: the manifest, each table, each blob, the end. */
import { promisify } from 'node:util';
import { deflateRaw, inflateRaw } from 'node:zlib';
import { z } from 'zod';
import { inEvenPieces } from '../../content/media/storage/byte-store.js';
import { readMigrations } from '../../platform/database/history.js';
import { VERSION } from '../../platform/settings/package.js';
import { ArchiveError, FORMAT, FrameReader, FrameWriter, KINDS, MOST_FRAME_BYTES } from './frames.js';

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

export interface Summary {
  readonly format: number;
  /** Of the Masterpage that made it. */
  readonly version: string;
  readonly createdAt: string;
  bytes: number;
  rows: number;
  /** Image variants count too. */
  mediaFiles: number;
  mediaBytes: number;
  /** Files in use whose bytes were already lost when it was made. */
  missingMedia: number;
}

/** Each call must read its pieces to the end. Rows are in the text format of COPY. */
export interface Sink {
  table(table: Table, rows: AsyncIterable<Buffer>): Promise<void>;
  blob(blob: BlobHead, bytes: AsyncIterable<Buffer>): Promise<void>;
}

function emptySummary({ version, createdAt }: Manifest): Summary {
  const counts = { bytes: 0, rows: 0, mediaFiles: 0, mediaBytes: 0, missingMedia: 0 };
  return { format: FORMAT, version, createdAt, ...counts };
}

function countRows(summary: Summary, piece: Buffer): void {
  for (let at = piece.indexOf(NEW_LINE); at >= 0; at = piece.indexOf(NEW_LINE, at + 1)) summary.rows++;
}

/** `fill` adds the tables and then the blobs, and resolves to how many media files are missing. */
export async function writeArchive(
  write: (bytes: Buffer) => Promise<void>,
  manifest: Manifest,
  fill: (archive: Sink) => Promise<number>,
): Promise<Summary> {
  const [frames, summary] = [new FrameWriter(write), emptySummary(manifest)];
  await frames.addJson(KINDS.manifest, manifest);
  const missingMedia = await fill({
    async table({ name, columns }, rows) {
      await frames.addJson(KINDS.table, { name, columns });
      for await (const piece of inEvenPieces(rows)) {
        countRows(summary, piece);
        await frames.add(KINDS.rows, await deflate(piece, { level: 3 }));
      }
    },
    async blob({ id, size }, bytes) {
      await frames.addJson(KINDS.blob, { id, size });
      for await (const piece of inEvenPieces(bytes)) await frames.add(KINDS.bytes, piece);
      summary.mediaFiles++;
      summary.mediaBytes += size;
    },
  });
  await frames.addJson(KINDS.end, { missingMedia });
  return { ...summary, bytes: frames.size, missingMedia };
}

/** Reads once, from start to end. Whatever is wrong with the archive is an ArchiveError. */
export class ArchiveReader {
  private constructor(
    readonly frames: FrameReader,
    readonly manifest: Manifest,
    /** Of what has been handed to a sink so far. */
    readonly summary: Summary,
  ) {}

  static async open(source: AsyncIterable<Buffer>): Promise<ArchiveReader> {
    const frames = new FrameReader(source);
    await frames.next();
    const { version, migrations } = frames.parse(KINDS.manifest, Maker);
    const known = (await readMigrations()).map(({ name }) => name);
    const unknown = migrations.find((name) => !known.includes(name));
    if (unknown !== undefined)
      throw new ArchiveError(
        'newer-archive',
        `The archive was made by Masterpage ${version}, and has the migration ${unknown}, which this one (${VERSION}) lacks. Upgrade Masterpage.`,
      );
    const manifest = frames.parse(KINDS.manifest, Manifest);
    frames.place = 'after its manifest';
    await frames.next();
    return new ArchiveReader(frames, manifest, emptySummary(manifest));
  }

  async readInto(sink: Sink): Promise<Summary> {
    const { frames, manifest, summary } = this;
    for (const name of manifest.tables) {
      const table = frames.parse(KINDS.table, Table);
      if (table.name !== name) throw frames.damaged(`the table ${name} should come next`);
      frames.place = `in the table ${name}`;
      await sink.table(table, this.#rows());
    }
    while (frames.kind === KINDS.blob) {
      const blob = frames.parse(KINDS.blob, BlobHead);
      frames.place = `in the media file ${blob.id}`;
      await sink.blob(blob, this.#bytes(blob));
      summary.mediaFiles++;
      summary.mediaBytes += blob.size;
    }
    frames.place = 'at its end';
    const { missingMedia } = frames.parse(KINDS.end, End);
    await frames.expectEnd();
    return { ...summary, bytes: frames.offset, missingMedia };
  }

  async *#rows(): AsyncGenerator<Buffer> {
    while ((await this.frames.next()) === KINDS.rows) {
      const piece = await inflate(this.frames.payload, { maxOutputLength: MOST_FRAME_BYTES }).catch(() => {
        throw this.frames.damaged('its rows cannot be unpacked');
      });
      countRows(this.summary, piece);
      yield piece;
    }
  }

  async *#bytes({ size }: BlobHead): AsyncGenerator<Buffer> {
    let left = size;
    while ((await this.frames.next()) === KINDS.bytes) {
      if ((left -= this.frames.payload.length) < 0) break;
      yield this.frames.payload;
    }
    if (left !== 0) throw this.frames.damaged(`it does not have the ${size} bytes that it should`);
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
