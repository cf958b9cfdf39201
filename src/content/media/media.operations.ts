import type { Work } from '../../core/work/work.js';
import { notFound, Problem } from '../../platform/http/problem.js';
import { checkVersion } from '../../platform/http/versions.js';
import { folderIdFor } from './folder.kind.js';
import type { StoredFile } from './intake.js';
import type { MediaContent } from './media-records.js';
import { checkUnused, mediaKind } from './media.kind.js';
import type { DownloadQuery, Media, ReplaceQuery, UpdateMedia, UploadQuery } from './media.schemas.js';
import { readMedia } from './media.views.js';
import type { StoredBlob } from './storage/blobs.js';

/** `file` is from MediaIntake, and must be used within the hour. If the transaction fails, it is swept away. */
export async function addMedia(
  work: Work,
  file: StoredFile,
  { name, folder = '', alt = '', focalPoint = { x: 50, y: 50 }, draft }: UploadQuery & UpdateMedia,
): Promise<Media> {
  const content = { name, alt, focalPoint, folderId: await folderIdFor(work, folder), file };
  return readMedia(work, await mediaKind.saveOne(work, { content }, { draft }));
}

export async function replaceMedia(
  work: Work,
  id: string,
  file: StoredFile,
  query: ReplaceQuery,
): Promise<Media> {
  const item = await mediaKind.findToChange(work, id, query);
  const old = mediaKind.contentOf(item, query);
  if (old.file.width !== null && file.width === null)
    throw Problem.of('invalid-image', `"${old.name}" is an image, so only an image can replace it.`);
  const content = { ...old, file, name: query.name ?? old.name };
  return readMedia(work, await mediaKind.saveOne(work, { item, content }, query, 'replace'), query);
}

export async function restoreMedia(work: Work, id: string): Promise<Media> {
  const { name } = await findInTrash(work, id);
  const { draftRevisionId } = await work.db.item.findUniqueOrThrow({ where: { id } });
  await mediaKind.undelete(work, { id, name, draftId: draftRevisionId ?? '' });
  await work.audit('media.undelete', id, { name });
  return readMedia(work, id);
}

/** Removes it with its history, and from the releases that held it. The sweeper then removes all of its bytes. */
export async function purgeMedia(work: Work, id: string): Promise<void> {
  const media = await findInTrash(work, id);
  // A rollback or a restore may have brought a use of it back.
  await checkUnused(work, media);
  const { db } = work;
  const own = { where: { itemId: id } };
  await db.item.update({ where: { id }, data: { draftRevisionId: null } });
  await db.releaseItem.deleteMany(own);
  await db.revisionReferences.deleteMany(own);
  await db.autosave.deleteMany(own);
  await db.openDraft.deleteMany(own);
  await db.itemRevision.deleteMany(own);
  await db.item.delete({ where: { id } });
  await work.audit('media.purge', id, { name: media.name });
}

/** The bytes of one revision, and the name that they had. */
export async function findBytes(
  work: Work,
  id: string,
  query: DownloadQuery,
): Promise<StoredBlob & { name: string }> {
  const item = await mediaKind.find(work, id);
  const where = { itemId: item.id, number: query.revision ?? (item.published ?? item.draft).number };
  const revision = await work.db.itemRevision.findFirst({ where });
  if (revision === null) throw notFound('revision of this media file numbered', String(where.number));
  const { name, file } = revision.content as unknown as MediaContent;
  const blobId = query.original === true ? file.originalId : file.blobId;
  if (blobId === null) throw Problem.of('not-found', `No original of "${name}" was kept.`);
  return { ...(await work.db.mediaBlob.findUniqueOrThrow({ where: { id: blobId } })), blobId, name };
}

async function findInTrash(work: Work, id: string): Promise<Media> {
  const media = await readMedia(work, id);
  await checkVersion(work.call, media, { current: () => media });
  if (media.deletedAt === null) throw Problem.of('wrong-state', `"${media.name}" is not in the trash.`);
  return media;
}
