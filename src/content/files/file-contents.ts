import { isUtf8 } from 'node:buffer';
import { createHash, randomUUID } from 'node:crypto';
import { lookup } from 'mime-types';
import type { Work } from '../../core/work/work.js';
import { inBatches } from '../../platform/database/database.js';
import type { Bytes } from '../media/storage/byte-store.js';

export interface Fingerprint {
  readonly hash: string;
  readonly type: string;
}

/** `encoding` is claimed for text that is not UTF-8. Without it, that is left to the browser. */
export async function fingerprintOf(path: string, bytes: Bytes, encoding?: string): Promise<Fingerprint> {
  const type = lookup(path) || 'application/octet-stream';
  const hash = createHash('sha256');
  let first: Buffer | undefined;
  for await (const piece of bytes.pieces()) {
    first ??= piece;
    hash.update(piece);
  }
  // The piece may end inside a character.
  const isUnicode = [0, 1, 2, 3].some(
    (cut) =>
      first === undefined ||
      ((cut === 0 || first.length < bytes.size) && isUtf8(first.subarray(0, first.length - cut))),
  );
  // A page says for itself what it is in.
  const charset = isUnicode ? 'utf-8' : type === 'text/html' ? undefined : encoding;
  const isLabelled = type.startsWith('text/') && charset !== undefined;
  return { hash: hash.digest('hex'), type: isLabelled ? `${type}; charset=${charset}` : type };
}

/** The ids of the contents that the site has of these hashes. */
export async function findContents(work: Work, hashes: readonly string[]): Promise<Map<string, string>> {
  const rows = await work.db.$queryRaw<{ hash: string; id: string }[]>`
    SELECT hash, id FROM file_contents WHERE site_id = ${work.site.id}::uuid AND hash IN (SELECT unnest(${hashes}::text[]))`;
  return new Map(rows.map(({ hash, id }) => [hash, id]));
}

/** Takes blob ids by hash. A blob whose bytes the site has by now is left to the sweeper. */
export async function addContents(work: Work, blobIds: ReadonlyMap<string, string>): Promise<void> {
  const rows = Array.from(blobIds, ([hash, blobId]) => ({
    id: randomUUID(),
    siteId: work.site.id,
    hash,
    blobId,
  }));
  for (const data of inBatches(rows, 2_000))
    await work.db.fileContent.createMany({ data, skipDuplicates: true });
}
