import { createHash } from 'node:crypto';
import { posix } from 'node:path';
import { z } from 'zod';
import type { DataItem } from '../../core/items/data-store.js';
import type { Named, Trashed } from '../../core/items/kind.js';
import { DataKind } from '../../core/publishing/data-kind.js';
import { publishItem } from '../../core/publishing/single.js';
import { refuseIfUsed, type Subject, toUsage } from '../../core/references/dependants.js';
import { TOPICS } from '../../core/site/topics.js';
import type { Work } from '../../core/work/work.js';
import { fingerprintOf, foldCase } from '../../engine/index.js';
import { Prisma } from '../../platform/database/database.js';
import { isId, type SaveChoices } from '../../platform/http/fields.js';
import { Problem } from '../../platform/http/problem.js';
import { folderIdFor } from './folder.kind.js';
import { MediaIntake, type StoredFile } from './intake.js';
import type { MediaContent } from './media-records.js';
import { Media, MediaRevision, UpdateMedia } from './media.schemas.js';
import { indexRows, readMedia } from './media.views.js';
import { CROP_MARK } from './variant-maker.js';

const ID_IN_NAME = /\.?([\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12})(?=(?:\.[^.]*)?$)/;

/** The library's folders are each server's own. */
const MediaFile = z.strictObject({
  alt: MediaRevision.shape.alt.optional(),
  focalPoint: MediaRevision.shape.focalPoint.optional(),
  sha256: z.hash('sha256', { error: 'The file itself is missing' }),
});

class MediaKind extends DataKind<MediaContent> {
  override readonly resourceSchema = Media;

  /** With its addresses, and also from the trash. */
  override read(work: Work, id: string, choices?: SaveChoices): Promise<Media> {
    return readMedia(work, id, choices);
  }

  override async findToChange(
    work: Work,
    id: string,
    choices?: SaveChoices,
  ): Promise<DataItem<MediaContent>> {
    const [trashed] = isId(id) ? await this.findAll(work, { id, deletedAt: { not: null } }) : [];
    if (trashed) throw Problem.of('wrong-state', `"${trashed.name}" is in the trash. Restore it first.`);
    return super.findToChange(work, id, choices);
  }

  override async delete(work: Work, id: string, choices: SaveChoices): Promise<void> {
    await checkUnused(work, await this.findToChange(work, id));
    await super.delete(work, id, choices);
  }

  /** A file that went to the trash before its history began was live then, though no release says so. */
  override async undelete(work: Work, trashed: Trashed): Promise<void> {
    await super.undelete(work, trashed);
    const item = await this.find(work, trashed.id);
    if (item.published === undefined && item.draft.note === 'As it was when its history began')
      await publishItem(work, this.type, item);
  }
}

export const mediaKind = new MediaKind({
  type: 'media',
  noun: 'media file',
  route: 'media/:id',
  editedBy: 'editor',
  schema: MediaRevision,
  bodies: { update: UpdateMedia },
  without: ['list'],
  nameOf: ({ name }) => name,
  keyOf: () => null,
  fromBody: async (work, { folder, ...details }: UpdateMedia, previous) => ({
    ...(previous as MediaContent),
    ...details,
    ...(folder !== undefined && { folderId: await folderIdFor(work, folder) }),
  }),
  async show({ db }, contents) {
    const [folderIds, blobIds] = [
      contents.flatMap((one) => one.folderId ?? []),
      contents.map((one) => one.file.blobId),
    ];
    const folders = await db.item.findMany({ where: { id: { in: folderIds }, deletedAt: null } });
    const blobs = await db.mediaBlob.findMany({ where: { id: { in: blobIds } } });
    return contents.map(({ folderId, file, ...details }) =>
      MediaRevision.parse({
        ...details,
        ...file,
        folder: folders.find(({ id }) => id === folderId)?.name ?? '',
        size: blobs.find(({ id }) => id === file.blobId)?.size,
        hasOriginal: file.originalId !== null,
        fingerprint: fingerprintOf({ ...details, ...file }),
      }),
    );
  },
  portable: {
    folder: 'media',
    names: z
      .string()
      .refine(
        (name) => UpdateMedia.safeParse({ name: name.replace(ID_IN_NAME, '') }).success,
        'Move it directly into media/, or shorten it',
      ),
    schema: MediaFile,
    nameOf: ({ name }, id) =>
      `${name.slice(0, name.length - posix.extname(name).length)}.${id}${posix.extname(name)}`,
    // A file that a developer adds has no id in its name, and gets the same one on every server.
    keyOf: (name) =>
      ID_IN_NAME.exec(name)?.[1] ??
      createHash('sha256')
        .update(foldCase(name))
        .digest('hex')
        .replace(/^(.{8})(.{4})(.{3})(.{3})(.{12}).*/, '$1-$2-4$3-8$4-$5'),
    toFile: (_, [{ alt, focalPoint }]) => ({
      alt: alt || undefined,
      focalPoint: focalPoint.x === 50 && focalPoint.y === 50 ? undefined : focalPoint,
    }),
    fromFile(
      _,
      { alt = '', focalPoint = { x: 50, y: 50 } }: z.infer<typeof MediaFile>,
      { name, previous: [old], received },
    ) {
      const file = (received ?? old?.file) as StoredFile;
      return [{ name: name.replace(ID_IN_NAME, ''), folderId: null, ...old, alt, focalPoint, file }];
    },
    bytes: {
      namedBy: 'id',
      where: (ids) => ({ id: { in: ids } }),
      // Never the original, which may say where it was taken.
      blobOf: (_, { file }) => file.blobId,
      receive: (request, _, get) => get(MediaIntake).fromRequest(request),
    },
  },
  async apply(work, changes) {
    const ids = changes.map(({ id }) => id);
    work.announce({ topics: ids.map(TOPICS.media) });
    const refocused = changes.flatMap(({ before, after }) =>
      before && (before.focalPoint.x !== after?.focalPoint.x || before.focalPoint.y !== after.focalPoint.y)
        ? before.file.blobId
        : [],
    );
    if (refocused.length > 0)
      await work.db.mediaVariant.deleteMany({
        where: { sourceId: { in: refocused }, key: { contains: CROP_MARK } },
      });
    await work.db.media.deleteMany({ where: { id: { in: ids } } });
    await work.db.$executeRaw`
      INSERT INTO media (id, site_id, created_at, name, alt, folder_id, blob_id, width)
      ${indexRows('published', Prisma.sql`i.id = ANY(${ids}::uuid[])`)}`;
  },
  async settle(work, changes) {
    for (const { id, before, after } of changes) {
      if (!before || (after && (before.file.width === null || after.file.width !== null))) continue;
      // Drafts do not count, since a rollback leaves them as they are.
      const refusal = `"${before.name}" cannot ${after ? 'stop being an image' : 'be deleted'}`;
      await refuseIfUsed(work, { ...mediaSubject({ id }), states: ['live', 'release'] }, refusal, toUsage);
    }
  },
});

export function checkUnused(work: Work, media: Named): Promise<void> {
  return refuseIfUsed(work, mediaSubject(media), `"${media.name}" cannot be deleted`, toUsage);
}

/** Any open release counts, since nothing else keeps it from going live without the file. */
export function mediaSubject({ id }: Pick<Media, 'id'>): Subject {
  return {
    references: [{ type: 'media', key: id }],
    states: ['live', 'draft', 'release'],
    rankOf: (type) => type,
  };
}
