/** A file has no draft: a change is live at once. */
import { randomUUID } from 'node:crypto';
import { refuseIfUsed, type Subject, toUsage } from '../../core/references/dependants.js';
import { TOPICS } from '../../core/site/topics.js';
import type { Work } from '../../core/work/work.js';
import type { Prisma } from '../../platform/database/database.js';
import { Problem } from '../../platform/http/problem.js';
import { checkVersion } from '../../platform/http/versions.js';
import { folderIdFor } from './folder.operations.js';
import type { Content } from './intake.js';
import type { Media, NewMedia, UpdateMedia } from './media.schemas.js';
import { readMedia } from './media.views.js';
import { CROP_MARK } from './variant-maker.js';

/** `content` is from MediaIntake, and must be used within the hour. If the transaction fails, it is swept away. */
export async function addMedia(work: Work, content: Content, input: NewMedia): Promise<Media> {
  const { name, folder = '', alt = '' } = input;
  const id = randomUUID();
  const folderId = await folderIdFor(work, folder);
  await work.db.media.createMany({
    data: { id, siteId: work.site.id, folderId, name, alt, createdBy: work.actor.label, ...content },
  });
  await work.audit('media.create', id, { name });
  return readMedia(work, id);
}

export async function updateMedia(work: Work, id: string, input: UpdateMedia): Promise<Media> {
  const media = await mediaToChange(work, id);
  const { name, alt, folder, focalPoint: { x, y } = media.focalPoint } = input;
  const folderId = folder === undefined ? undefined : await folderIdFor(work, folder);
  if (x !== media.focalPoint.x || y !== media.focalPoint.y)
    await work.db.mediaVariant.deleteMany({
      where: { source: { media: { id } }, key: { contains: CROP_MARK } },
    });
  return change(work, media, 'update', { name, alt, folderId, focalX: x, focalY: y });
}

export async function replaceMedia(work: Work, id: string, content: Content, name?: string): Promise<Media> {
  const media = await mediaToChange(work, id);
  if (media.width !== null && content.width === null)
    throw Problem.of('invalid-image', `"${media.name}" is an image, so only an image can replace it.`);
  return change(work, media, 'replace', { ...content, name });
}

export async function deleteMedia(work: Work, id: string): Promise<void> {
  const media = await mediaToChange(work, id);
  await checkUnused(work, media);
  await change(work, media, 'delete', { deletedAt: new Date() });
}

/** Any open release counts, since nothing else keeps it from going live without the file. */
export function mediaSubject({ id }: Media): Subject {
  return {
    references: [{ type: 'media', key: id }],
    states: ['live', 'draft', 'release'],
    rankOf: (type) => type,
  };
}

function checkUnused(work: Work, media: Media): Promise<void> {
  return refuseIfUsed(work, mediaSubject(media), `"${media.name}" cannot be deleted`, toUsage);
}

export async function restoreMedia(work: Work, id: string): Promise<Media> {
  return change(work, await mediaToChange(work, id, 'in the trash'), 'undelete', { deletedAt: null });
}

export async function purgeMedia(work: Work, id: string): Promise<void> {
  const media = await mediaToChange(work, id, 'in the trash');
  // A rollback or a restore may have brought a use of it back.
  await checkUnused(work, media);
  await work.db.media.deleteMany({ where: { id } });
  await work.audit('media.purge', id, { name: media.name });
}

/** Finds the file, and refuses a call that was made against an older version of it. */
export async function mediaToChange(work: Work, id: string, where?: 'in the trash'): Promise<Media> {
  const media = await readMedia(work, id);
  await checkVersion(work.call, media, { current: () => media });
  if (where === undefined && media.deletedAt !== null)
    throw Problem.of('wrong-state', `"${media.name}" is in the trash. Restore it first.`);
  if (where !== undefined && media.deletedAt === null)
    throw Problem.of('wrong-state', `"${media.name}" is not in the trash.`);
  return media;
}

async function change(
  work: Work,
  { id }: Media,
  verb: string,
  data: Prisma.MediaUncheckedUpdateManyInput,
): Promise<Media> {
  await work.db.media.updateMany({ where: { id }, data: { ...data, version: { increment: 1 } } });
  work.announce({ topics: [TOPICS.media(id)] });
  const media = await readMedia(work, id);
  await work.audit(`media.${verb}`, id, { name: media.name });
  return media;
}
