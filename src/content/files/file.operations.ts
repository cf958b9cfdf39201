import type { DataResource } from '../../core/publishing/data-kind.js';
import { listData } from '../../core/publishing/data-routes.js';
import { publishItem, unpublishItem } from '../../core/publishing/single.js';
import { isOpenToFiles, type PagePath, prefixClosedToPages } from '../../core/site/paths.js';
import type { Work } from '../../core/work/work.js';
import { foldCase } from '../../engine/index.js';
import { escapeLike } from '../../platform/database/database.js';
import type { List } from '../../platform/http/paging.js';
import { Problem } from '../../platform/http/problem.js';
import { checkNoRouteAt, pageAt, parsePath, pathTaken } from '../pages/page-paths.js';
import { addContents, findContents, type Fingerprint } from './file-contents.js';
import { fileKind } from './file.kind.js';
import type { FileQuery, FileUploadQuery, UpdateFile } from './file.schemas.js';

export function listFiles(work: Work, query: FileQuery): Promise<List<object>> {
  const { q = '', published } = query;
  return listData(work, fileKind, query, {
    key: { contains: escapeLike(foldCase(q)) },
    ...(published !== undefined && { liveKey: published ? { not: null } : null }),
  });
}

export async function putFile(
  work: Work,
  query: FileUploadQuery,
  { hash, type, blobId }: Fingerprint & { readonly blobId: string },
): Promise<DataResource> {
  const { path, key } = parseFilePath(work, query.path);
  const pageId = await pageAt(work, key);
  if (pageId !== undefined) throw pathTaken(path, pageId);
  const item = query.replace === true ? (await fileKind.findByKeys(work, [key])).get(key) : undefined;
  await addContents(work, new Map([[hash, blobId]]));
  const contentId = (await findContents(work, [hash])).get(hash) ?? null;
  const id = await fileKind.saveOne(work, { item, content: { path, type, contentId, assetId: null } }, query);
  return fileKind.read(work, id, query);
}

export async function updateFile(work: Work, id: string, { published }: UpdateFile): Promise<DataResource> {
  const file = await fileKind.findToChange(work, id);
  if (!published) await unpublishItem(work, fileKind.type, file);
  else if (file.published === undefined) await publishItem(work, fileKind.type, file);
  return fileKind.read(work, id);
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
