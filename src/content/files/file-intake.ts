/** What a site file must pass on its way in, from an upload or a push. */
import { isUtf8 } from 'node:buffer';
import { createHash, randomUUID } from 'node:crypto';
import type { Request } from 'express';
import { lookup } from 'mime-types';
import { isOpenToFiles, type PagePath, prefixClosedToPages } from '../../core/site/paths.js';
import type { Work } from '../../core/work/work.js';
import { inBatches } from '../../platform/database/database.js';
import { Problem } from '../../platform/http/problem.js';
import { withSpooledBody } from '../../platform/http/uploads.js';
import { withoutPlace } from '../media/place/without-place.js';
import type { Blobs } from '../media/storage/blobs.js';
import { type Bytes, onDisk } from '../media/storage/byte-store.js';
import { checkNoRouteAt, pageAt, parsePath, pathTaken } from '../pages/page-paths.js';

export type ReceivedFile = Fingerprint & { readonly blobId: string };

export function receiveFile(
  request: Request,
  path: string,
  blobs: Blobs,
  mostBytes: number,
): Promise<ReceivedFile> {
  return withSpooledBody(request, mostBytes, async (spool, size) => {
    const given = onDisk(spool, size);
    const blob = await withoutPlace(given, (bytes) => blobs.add(bytes));
    return { ...(await fingerprintOf(path, given)), ...blob };
  });
}

export async function storeContent(
  work: Work,
  { hash, type, blobId }: ReceivedFile,
): Promise<{ type: string; contentId: string | null; assetId: null }> {
  await addContents(work, new Map([[hash, blobId]]));
  return { type, contentId: (await findContents(work, [hash])).get(hash) ?? null, assetId: null };
}

/** As `parseFilePath`, and no page has it. */
export async function freeFilePath(work: Work, raw: string): Promise<PagePath> {
  const parsed = parseFilePath(work, raw);
  const pageId = await pageAt(work, parsed.key);
  if (pageId !== undefined) throw pathTaken(parsed.path, pageId);
  return parsed;
}

/** A path at which visitors would get a file. */
export function parseFilePath(work: Pick<Work, 'adminPath' | 'application'>, raw: string): PagePath {
  const parsed = parsePath(raw);
  const reserved = prefixClosedToPages(parsed.key, work.adminPath);
  const isOpen = reserved === work.adminPath.toLowerCase() && isOpenToFiles(parsed.key, work.adminPath);
  if (reserved !== undefined && !isOpen)
    throw Problem.of('reserved-path', `"${reserved}" and the paths below it belong to the server.`, {
      field: 'path',
    });
  if (parsed.key === '/') throw Problem.of('invalid-path', 'A file needs a name.', { field: 'path' });
  checkNoRouteAt(work, parsed.path);
  return parsed;
}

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
