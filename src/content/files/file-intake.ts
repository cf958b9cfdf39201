/** What a site file must pass on its way in, from an upload or a push. */
import type { Request } from 'express';
import { isOpenToFiles, type PagePath, prefixClosedToPages } from '../../core/site/paths.js';
import type { Work } from '../../core/work/work.js';
import { Problem } from '../../platform/http/problem.js';
import { withSpooledBody } from '../../platform/http/uploads.js';
import { withoutPlace } from '../media/place/without-place.js';
import type { Blobs } from '../media/storage/blobs.js';
import { onDisk } from '../media/storage/byte-store.js';
import { checkNoRouteAt, pageAt, parsePath, pathTaken } from '../pages/page-paths.js';
import { addContents, findContents, type Fingerprint, fingerprintOf } from './file-contents.js';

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
