import type { DataItem } from '../../core/items/data-store.js';
import type { Named } from '../../core/items/kind.js';
import { DataKind, type Edit } from '../../core/publishing/data-kind.js';
import type { Work } from '../../core/work/work.js';
import { foldCase } from '../../engine/index.js';
import { escapeLike } from '../../platform/database/database.js';
import { Problem } from '../../platform/http/problem.js';
import { parseInput } from '../../platform/http/validation.js';
import { MEDIA_LIMITS } from './limits.js';
import { FolderContent, SaveMediaFolder } from './media.schemas.js';

/** Every folder above one exists too. A file names its folder by id, so moving a folder changes no file. */
export const folderKind: DataKind<FolderContent> = new DataKind<FolderContent>({
  type: 'folder',
  noun: 'media folder',
  route: 'media-folders/:id',
  editedBy: 'editor',
  most: MEDIA_LIMITS.folders,
  schema: FolderContent,
  bodies: { create: SaveMediaFolder },
  nameOf: ({ path }) => path,
  keyTaken: ({ name }) => Problem.of('name-taken', `There is already a folder "${name}".`, { field: 'path' }),
  fromBody: async (work, { path }: FolderContent) => ({ path: await underItsParent(work, path) }),
  apply: () => undefined,
  async settle(work, changes) {
    const moved = new Set(changes.flatMap(({ before, after }) => (before && after ? before.path : [])));
    for (const { id, before, after } of changes) {
      if (before && !after) await checkEmpty(work, id, before.path);
      if (!after || moved.has(parentOf(before?.path ?? ''))) continue;
      await underItsParent(work, after.path);
      // A restore or a rollback may have left the folders in it behind.
      if (before && !(await folderAt(work, before.path)))
        await saveMove(work, after.path, await movesBelow(work, before.path, after.path));
    }
  },
});

/** Makes the folder, and those above it, if need be. Null for the top of the library. */
export async function folderIdFor(work: Work, path: string): Promise<string | null> {
  return path === '' ? null : ((await folderAt(work, path))?.id ?? folderKind.saveBody(work, { path }));
}

/** Takes along all that is in it, in one release. No file's address changes. */
export async function moveFolder(work: Work, id: string, input: FolderContent): Promise<object> {
  const item = await folderKind.findToChange(work, id);
  if (foldCase(input.path).startsWith(`${foldCase(item.name)}/`))
    throw Problem.of('invalid-move', 'A folder cannot be moved into itself.', { field: 'path' });
  const path = await underItsParent(work, input.path);
  await saveMove(work, path, [{ item, content: { path } }, ...(await movesBelow(work, item.name, path))]);
  await work.audit('folder.rename', item.id, { name: path, from: item.name });
  return folderKind.read(work, item.id);
}

async function saveMove(work: Work, path: string, moves: readonly Edit<FolderContent>[]): Promise<void> {
  if (moves.length > 0) await folderKind.save(work, moves, {}, `Move media folders to "${path}"`);
}

async function movesBelow(work: Work, from: string, to: string): Promise<Edit<FolderContent>[]> {
  return (await foldersBelow(work, from)).map((item) => ({
    item,
    content: parseInput(SaveMediaFolder, { path: to + item.name.slice(from.length) }),
  }));
}

/** Files in the trash do not count, and come back at the top of the library. */
async function checkEmpty(work: Work, folderId: string, path: string): Promise<void> {
  const files = await work.db.media.findMany({
    where: { folderId },
    select: { id: true, name: true },
    take: 100,
  });
  const users = [
    ...files.map((file) => ({ type: 'media', ...file })),
    ...(await foldersBelow(work, path)).slice(0, 100).map(({ id, name }) => ({ type: 'folder', id, name })),
  ];
  const detail = `The folder "${path}" is not empty. Move or delete what is in it first.`;
  if (users.length > 0) throw Problem.of('in-use', detail, { users });
}

function folderAt({ db, site }: Work, path: string): Promise<Named | null> {
  const key = foldCase(path);
  return db.item.findFirst({ where: { siteId: site.id, type: 'folder', OR: [{ liveKey: key }, { key }] } });
}

function foldersBelow(work: Work, path: string): Promise<DataItem<FolderContent>[]> {
  return folderKind.findAll(work, { liveKey: { startsWith: `${escapeLike(foldCase(path))}/` } });
}

function parentOf(path: string): string {
  return path.split('/').slice(0, -1).join('/');
}

/** The path as its parent is spelled, which exists afterwards. */
async function underItsParent(work: Work, path: string): Promise<string> {
  const id = await folderIdFor(work, parentOf(path));
  return id === null ? path : (await folderKind.find(work, id)).name + path.slice(path.lastIndexOf('/'));
}
