import { randomUUID } from 'node:crypto';
import type { Work } from '../../core/work/work.js';
import { foldCase } from '../../engine/index.js';
import { escapeLike } from '../../platform/database/database.js';
import { isId } from '../../platform/http/fields.js';
import { type List, type Paging, toList } from '../../platform/http/paging.js';
import { notFound, Problem } from '../../platform/http/problem.js';
import { parseInput } from '../../platform/http/validation.js';
import { checkVersion } from '../../platform/http/versions.js';
import { MEDIA_LIMITS } from './limits.js';
import { type MediaFolder, SaveMediaFolder } from './media.schemas.js';

const select = { id: true, path: true, version: true };

export async function listFolders(work: Work, paging: Paging): Promise<List<MediaFolder>> {
  const where = { siteId: work.site.id, key: { gt: paging.cursor ?? '' } };
  const rows = await work.db.mediaFolder.findMany({
    where,
    select,
    orderBy: { key: 'asc' },
    take: paging.limit + 1,
  });
  return toList(
    rows,
    paging,
    ({ path }) => foldCase(path),
    (folder) => folder,
  );
}

export async function readFolder(work: Work, id: string): Promise<MediaFolder> {
  const folder = isId(id)
    ? await work.db.mediaFolder.findFirst({ where: { id, siteId: work.site.id }, select })
    : null;
  if (folder === null) throw notFound('folder with the id', id);
  return folder;
}

/** Makes the folder, and those above it, if need be. Null for the top of the library. */
export async function folderIdFor(work: Work, path: string): Promise<string | null> {
  return path === '' ? null : (await findOrMake(work, path)).id;
}

export async function createFolder(work: Work, { path }: SaveMediaFolder): Promise<MediaFolder> {
  await checkFree(work, path);
  const folder = await findOrMake(work, path);
  await work.audit('folder.create', folder.id, { name: folder.path });
  return folder;
}

/** Takes along all that is in it. No file's address changes. */
export async function moveFolder(work: Work, id: string, input: SaveMediaFolder): Promise<MediaFolder> {
  const folder = await folderToChange(work, id);
  if (foldCase(input.path).startsWith(`${foldCase(folder.path)}/`))
    throw Problem.of('invalid-move', 'A folder cannot be moved into itself.', { field: 'path' });
  await checkFree(work, input.path, folder.id);
  const target = await underItsParent(work, input.path);
  for (const moved of [folder, ...(await foldersBelow(work, folder))]) {
    const { path } = parseInput(SaveMediaFolder, { path: target + moved.path.slice(folder.path.length) });
    const data = { path, key: foldCase(path), version: { increment: 1 } };
    await work.db.mediaFolder.updateMany({ where: { id: moved.id }, data });
  }
  await work.audit('folder.rename', folder.id, { name: target, from: folder.path });
  return readFolder(work, id);
}

/** Its files in the trash move to the top of the library. */
export async function deleteFolder(work: Work, id: string): Promise<void> {
  const folder = await folderToChange(work, id);
  const files = await work.db.media.count({ where: { folderId: folder.id, deletedAt: null } });
  if (files > 0 || (await foldersBelow(work, folder)).length > 0)
    throw Problem.of(
      'in-use',
      `The folder "${folder.path}" is not empty. Move or delete what is in it first.`,
    );
  await work.db.mediaFolder.deleteMany({ where: { id: folder.id } });
  await work.audit('folder.delete', folder.id, { name: folder.path });
}

async function folderToChange(work: Work, id: string): Promise<MediaFolder> {
  const folder = await readFolder(work, id);
  await checkVersion(work.call, folder, { current: () => folder });
  return folder;
}

function folderAt(work: Work, path: string): Promise<MediaFolder | null> {
  return work.db.mediaFolder.findFirst({ where: { siteId: work.site.id, key: foldCase(path) }, select });
}

function foldersBelow(work: Work, { path }: MediaFolder): Promise<MediaFolder[]> {
  return work.db.$queryRaw`
    SELECT id, path, version FROM media_folders
    WHERE site_id = ${work.site.id}::uuid AND key LIKE ${`${escapeLike(foldCase(path))}/%`} ORDER BY key`;
}

async function checkFree(work: Work, path: string, ownId?: string): Promise<void> {
  const holder = await folderAt(work, path);
  if (holder !== null && holder.id !== ownId)
    throw Problem.of('name-taken', `There is already a folder "${holder.path}".`, { field: 'path' });
}

/** The path as its parent is spelled, which exists afterwards. */
async function underItsParent(work: Work, path: string): Promise<string> {
  const slash = path.lastIndexOf('/');
  return slash < 0 ? path : (await findOrMake(work, path.slice(0, slash))).path + path.slice(slash);
}

async function findOrMake(work: Work, given: string): Promise<MediaFolder> {
  const found = await folderAt(work, given);
  if (found !== null) return found;
  const [path, siteId] = [await underItsParent(work, given), work.site.id];
  if ((await work.db.mediaFolder.count({ where: { siteId } })) >= MEDIA_LIMITS.folders)
    throw Problem.of(
      'limit-reached',
      `A site may have ${MEDIA_LIMITS.folders.toLocaleString('en')} folders.`,
    );
  return work.db.mediaFolder.create({
    data: { id: randomUUID(), siteId, path, key: foldCase(path) },
    select,
  });
}
