import { TOPICS } from '../../core/site/topics.js';
import type { RecordLoader } from '../../delivery/memory/record-store.js';
import type { MediaFile, RecordKind } from '../../engine/index.js';
import { Prisma } from '../../platform/database/database.js';
import { isId } from '../../platform/http/fields.js';

/** Names a file `m` and its blob `b`. */
export const FILES = Prisma.sql`media m JOIN media_blobs b ON b.id = m.blob_id`;

/** The columns of a MediaFile. */
export const FILE_COLUMNS = Prisma.sql`m.id, m.name, m.alt, m.type, b.size, m.width, m.height, m.animated,
  m.has_alpha AS "hasAlpha", json_build_object('x', m.focal_x, 'y', m.focal_y) AS "focalPoint", b.id AS "blobId", b.store`;

export const mediaFiles: RecordLoader<MediaFile | null> = {
  async load(keys, { siteId, select }) {
    const ids = keys.map((key) => key.toLowerCase());
    const rows = await select<MediaFile>(Prisma.sql`
      SELECT ${FILE_COLUMNS} FROM ${FILES}
      WHERE m.site_id = ${siteId}::uuid AND m.id = ANY(${ids.filter(isId)}::uuid[]) AND m.deleted_at IS NULL`);
    const found = new Map(rows.map((file) => [file.id, file]));
    return ids.map((id) => ({ value: found.get(id) ?? null, topics: [TOPICS.media(id)] }));
  },
};

/** The same records, for ids that visitors choose. They are not kept, so made-up ones push nothing out of memory. */
export const REQUESTED_MEDIA: RecordKind<MediaFile | null> = { name: 'requested-media', fallback: null };
