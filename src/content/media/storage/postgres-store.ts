import pLimit from 'p-limit';
import { type Database, Prisma } from '../../../platform/database/database.js';
import type { Bytes, ByteStore } from './byte-store.js';

/** Fewer than either pool has, so that files never keep pages or editors waiting for a connection. */
const QUERIES_AT_ONCE = 2;

/** A row, and a query, for each piece. */
export class PostgresStore implements ByteStore {
  readonly readsAtOnce = 4 * QUERIES_AT_ONCE;
  readonly #reads = pLimit(QUERIES_AT_ONCE);
  readonly #writes = pLimit(QUERIES_AT_ONCE);

  constructor(private readonly database: Database) {}

  async write(id: string, bytes: Bytes): Promise<void> {
    let start = 0;
    for await (const piece of bytes.pieces()) {
      const insert = Prisma.sql`INSERT INTO media_chunks (blob_id, start, bytes) VALUES (${id}::uuid, ${start}, ${piece})`;
      // The driver sends a buffer as it is, where Prisma would turn it into text and back.
      await this.#writes(() => this.database.readText(insert));
      start += piece.length;
    }
  }

  async *read(id: string, start: number, end: number): AsyncIterable<Buffer> {
    for (let at = start; at <= end;) {
      const query = Prisma.sql`
        SELECT substring(bytes FROM ${at}::int - start + 1 FOR ${end - at + 1}::int) FROM media_chunks
        WHERE blob_id = ${id}::uuid AND start <= ${at}::int ORDER BY start DESC LIMIT 1`;
      const [[piece] = []] = await this.#reads(() => this.database.readForVisitor<[Buffer]>(query));
      if (piece === undefined || piece.length === 0) throw new Error(`The blob ${id} has no byte ${at}.`);
      at += piece.length;
      yield piece;
    }
  }
}
