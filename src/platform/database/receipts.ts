/** What makes a repeated request count once, on any node. Times are by the database's clock, so all nodes agree. */
import { createHash } from 'node:crypto';
import { promisify } from 'node:util';
import { constants, deflateRaw, inflateRaw } from 'node:zlib';
import { type Db, inSeconds, Prisma } from './database.js';
import { decrypt, encrypt } from './encryption.js';

const [pack, unpack] = [promisify(deflateRaw), promisify(inflateRaw)];

/** The row of one request, with JSON `Content` for its repeats. The database cannot tell what either is. */
export class Receipt<Content = never> {
  readonly #key: string;
  readonly #cipherKey: Buffer;

  /** `identity` is the same for a request and its repeats. The content is as secret as it is hard to guess. */
  constructor(identity: readonly unknown[]) {
    const digest = createHash('sha512').update(JSON.stringify(identity)).digest();
    this.#key = digest.toString('base64url', 0, 32);
    this.#cipherKey = digest.subarray(32);
  }

  /** A query that gives one row, with the content, if the request has a receipt. */
  get query(): Prisma.Sql {
    return Prisma.sql`SELECT content FROM receipts WHERE key = ${this.#key} AND expires_at > clock_timestamp()`;
  }

  /** False for a repeat. If another transaction has claimed it, this waits to see whether that one commits. */
  async claim(db: Db, seconds: number, series: string | null = null): Promise<boolean> {
    const claimed = await db.$executeRaw`
      INSERT INTO receipts AS r (key, series, expires_at) VALUES (${this.#key}, ${series}, ${inSeconds(seconds)})
      ON CONFLICT (key) DO UPDATE SET content = NULL, expires_at = excluded.expires_at
        WHERE r.expires_at <= clock_timestamp()`;
    return claimed > 0;
  }

  async fill(db: Db, content: Content, seconds: number): Promise<void> {
    const packed = await pack(JSON.stringify(content), { level: constants.Z_BEST_SPEED });
    await db.$executeRaw`
      UPDATE receipts SET content = ${encrypt(this.#cipherKey, packed)}, expires_at = ${inSeconds(seconds)}
      WHERE key = ${this.#key}`;
  }

  /** Undefined until it has been filled, and once it has expired. */
  async read(db: Db): Promise<Content | undefined> {
    const [row] = await db.$queryRaw<{ content: Uint8Array | null }[]>(this.query);
    if (!row?.content) return undefined;
    return JSON.parse((await unpack(decrypt(this.#cipherKey, row.content))).toString()) as Content;
  }

  /** Whether it has more than that time left. */
  async outlasts(db: Db, seconds: number): Promise<boolean> {
    return (await db.$executeRaw`${this.query} AND expires_at > ${inSeconds(seconds)}`) > 0;
  }

  /** The next such request counts as new. */
  async release(db: Db): Promise<void> {
    await db.receipt.deleteMany({ where: { key: this.#key } });
  }

  /** Has the other receipts of its series end within that time. */
  async supersede(db: Db, series: string, seconds: number): Promise<void> {
    await db.$executeRaw`
      UPDATE receipts SET expires_at = least(expires_at, ${inSeconds(seconds)})
      WHERE key IN (SELECT key FROM receipts WHERE series = ${series} AND key <> ${this.#key} FOR UPDATE SKIP LOCKED)`;
  }
}

/** Only space depends on it: every use checks the time itself. */
export async function pruneReceipts(db: Db): Promise<void> {
  await db.$executeRaw`
    DELETE FROM receipts WHERE key IN (SELECT key FROM receipts WHERE expires_at <= now() FOR UPDATE SKIP LOCKED)`;
}
