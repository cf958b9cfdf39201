import { liveItems } from '../../core/items/data-store.js';
import { TOPICS } from '../../core/site/topics.js';
import { loaderOf, type RecordLoader } from '../../delivery/memory/record-store.js';
import { MEDIA, type MediaFile, type RecordKind } from '../../engine/index.js';
import { Prisma } from '../../platform/database/database.js';
import { isId } from '../../platform/http/fields.js';
import type { StoredFile } from './intake.js';

/** What a revision holds. */
export interface MediaContent extends Pick<MediaFile, 'name' | 'alt' | 'focalPoint'> {
  /** A file whose folder is null, or in the trash, is at the top of the library. */
  readonly folderId: string | null;
  readonly file: StoredFile;
}

export type FileRow = Pick<MediaFile, 'id' | 'size' | 'store'> & { readonly content: MediaContent };

/** It leaves out the original, so nothing that answers visitors can reach that. */
export function toMediaFile({
  id,
  size,
  store,
  content: { name, alt, focalPoint, file },
}: FileRow): MediaFile {
  const { blobId, type, width, height, animated, hasAlpha } = file;
  return { id, name, alt, type, size, width, height, animated, hasAlpha, focalPoint, blobId, store };
}

export const mediaFiles = loaderOf(MEDIA, async (keys, { siteId, select }) => {
  const ids = keys.map((key) => key.toLowerCase());
  const rows = await select<FileRow>(Prisma.sql`
    SELECT m.id, content, size, store FROM ${liveItems(siteId, 'media')} m
    JOIN media_blobs b ON b.id = (content #>> '{file,blobId}')::uuid WHERE m.id = ANY(${ids.filter(isId)}::uuid[])`);
  const found = new Map(rows.map((row) => [row.id, toMediaFile(row)]));
  return ids.map((id) => ({ value: found.get(id) ?? null, topics: [TOPICS.media(id)] }));
});

/** The same records, for ids that visitors choose. They are not kept, so made-up ones push nothing out of memory. */
export const REQUESTED_MEDIA: RecordKind<MediaFile | null> = { name: 'requested-media', fallback: null };

export const requestedMedia: RecordLoader = {
  kind: REQUESTED_MEDIA,
  load: (ids, source) => mediaFiles.load(ids, { ...source, select: source.selectInTurn }),
  isKept: false,
};
