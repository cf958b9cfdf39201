import type { DataResource } from '../../core/publishing/data-kind.js';
import { listData } from '../../core/publishing/item-routes.js';
import { publishItem, unpublishItem } from '../../core/publishing/single.js';
import type { Work } from '../../core/work/work.js';
import { foldCase } from '../../engine/index.js';
import { escapeLike } from '../../platform/database/database.js';
import type { List } from '../../platform/http/paging.js';
import { freeFilePath, type ReceivedFile, storeContent } from './file-intake.js';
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
  received: ReceivedFile,
): Promise<DataResource> {
  const { path, key } = await freeFilePath(work, query.path);
  const item = query.replace === true ? (await fileKind.findByKeys(work, [key])).get(key) : undefined;
  const content = { path, ...(await storeContent(work, received)) };
  const id = await fileKind.saveOne(work, { item, content }, query);
  return fileKind.read(work, id, query);
}

export async function updateFile(work: Work, id: string, { published }: UpdateFile): Promise<DataResource> {
  const file = await fileKind.findToChange(work, id);
  if (!published) await unpublishItem(work, fileKind.type, file);
  else if (file.published === undefined) await publishItem(work, fileKind.type, file);
  return fileKind.read(work, id);
}
