import { publishRelease } from '../../core/publishing/release.js';
import type { FileValue } from '../../core/publishing/value-stores.js';
import { isOpenToFiles, type PagePath, prefixClosedToPages } from '../../core/site/paths.js';
import type { Work } from '../../core/work/work.js';
import { foldCase } from '../../engine/index.js';
import { escapeLike, type Prisma } from '../../platform/database/database.js';
import { isId } from '../../platform/http/fields.js';
import { type List, toList } from '../../platform/http/paging.js';
import { notFound, Problem } from '../../platform/http/problem.js';
import { checkVersion } from '../../platform/http/versions.js';
import { checkNoRouteAt, pageAt, parsePath, pathTaken } from '../pages/page-paths.js';
import { addContents, findContents, type Fingerprint } from './file-contents.js';
import type { FileQuery, FileUploadQuery, SiteFile, UpdateFile } from './file.schemas.js';

const WITH_BLOB = { content: { include: { blob: true } } } as const;

type Row = Prisma.SiteFileGetPayload<{ include: typeof WITH_BLOB }>;

export async function listFiles(work: Work, query: FileQuery): Promise<List<SiteFile>> {
  const { cursor = '', q = '', published, limit } = query;
  const rows = await work.db.siteFile.findMany({
    where: { siteId: work.site.id, published, key: { gt: cursor, contains: escapeLike(foldCase(q)) } },
    include: WITH_BLOB,
    orderBy: { key: 'asc' },
    take: limit + 1,
  });
  return toList(rows, query, ({ key }) => key, present);
}

export async function readFile(work: Work, id: string): Promise<SiteFile> {
  return present(await findFile(work, id));
}

/** Each of these changes is a release, and so can be rolled back. */
export async function putFile(
  work: Work,
  query: FileUploadQuery,
  { hash, type, blobId }: Fingerprint & { readonly blobId: string },
): Promise<SiteFile> {
  const { path, key } = parseFilePath(work, query.path);
  const pageId = await pageAt(work, key);
  if (pageId !== undefined) throw pathTaken(path, pageId);
  const where = { siteId: work.site.id, key };
  const old = await work.db.siteFile.findFirst({ where });
  if (old !== null && query.replace !== true)
    throw Problem.of('path-taken', `There is already a file at "${old.path}".`, {
      field: 'path',
      fileId: old.id,
    });
  await addContents(work, new Map([[hash, blobId]]));
  const contentId = (await findContents(work, [hash])).get(hash) ?? null;
  await release(
    work,
    old === null ? 'Add' : 'Replace',
    { path, key },
    { path, type, contentId, assetId: null, published: old?.published ?? true },
  );
  return present(await work.db.siteFile.findFirstOrThrow({ where, include: WITH_BLOB }));
}

export async function updateFile(work: Work, id: string, { published }: UpdateFile): Promise<SiteFile> {
  const file = await fileToChange(work, id);
  const { path, type, contentId, assetId } = file;
  if (published !== file.published)
    await release(work, published ? 'Publish' : 'Unpublish', file, {
      path,
      type,
      contentId,
      assetId,
      published,
    });
  return readFile(work, id);
}

export async function deleteFile(work: Work, id: string): Promise<void> {
  await release(work, 'Delete', await fileToChange(work, id), null);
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

export async function findFile(work: Work, id: string): Promise<Row> {
  const row = isId(id)
    ? await work.db.siteFile.findFirst({ where: { id, siteId: work.site.id }, include: WITH_BLOB })
    : null;
  if (row === null) throw notFound('file with the id', id);
  return row;
}

async function fileToChange(work: Work, id: string): Promise<Row> {
  const file = await findFile(work, id);
  await checkVersion(work.call, file, { current: () => present(file) });
  return file;
}

async function release(
  work: Work,
  verb: string,
  { path, key }: PagePath,
  after: FileValue | null,
): Promise<void> {
  const name = `${verb} the file "${path.slice(0, 170).toWellFormed()}"`;
  await publishRelease(work, { name, steps: [], values: [{ kind: 'file', key, after }] });
}

function present({ id, path, type, content, assetId, published, version, updatedAt }: Row): SiteFile {
  const size = content?.blob.size ?? null;
  return { id, path, type, size, asset: assetId, published, version, updatedAt: updatedAt.toISOString() };
}
