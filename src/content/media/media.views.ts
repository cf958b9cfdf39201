import type { DataType } from '../../core/items/kind.js';
import { isoTime } from '../../core/items/revision-store.js';
import { scheduleOf } from '../../core/items/scheduled.js';
import type { Work } from '../../core/work/work.js';
import {
  factsOf,
  fingerprintOf,
  foldCase,
  formatsOf,
  MediaAddresses,
  type MediaFile,
  variantsOf,
} from '../../engine/index.js';
import { escapeLike, Prisma } from '../../platform/database/database.js';
import { isId, type SaveChoices } from '../../platform/http/fields.js';
import { type List, toList } from '../../platform/http/paging.js';
import { notFound } from '../../platform/http/problem.js';
import { type FileRow, toMediaFile } from './media-records.js';
import type { Media, MediaFacts, MediaQuery } from './media.schemas.js';

type Row = FileRow & Omit<Media, keyof MediaFacts | 'fingerprint' | 'hasOriginal' | 'status' | 'scheduled'>;

/** What the `media` table holds of each live file, worked out from the items `i`. */
export function indexRows(side: 'published' | 'draft', where: Prisma.Sql): Prisma.Sql {
  return Prisma.sql`
    SELECT i.id, i.site_id, i.created_at, r.name, content ->> 'alt' AS alt, (content ->> 'folderId')::uuid AS folder_id,
      (content #>> '{file,blobId}')::uuid AS blob_id, (content #>> '{file,width}')::int AS width
    FROM items i JOIN item_revisions r ON r.id = i.${Prisma.raw(side)}_revision_id WHERE i.type = 'media' AND ${where}`;
}

/** Newest first. */
export async function listMedia(work: Work, query: MediaQuery): Promise<List<Media>> {
  const { cursor, folder, q = '', images, trash = false, draft = false, limit } = query;
  const isOfSite = Prisma.sql`site_id = ${work.site.id}::uuid`;
  const folders = Prisma.sql`SELECT id FROM items WHERE ${isOfSite} AND type = 'folder' AND key IS NOT NULL`;
  const conditions = [isOfSite];
  if (images === true) conditions.push(Prisma.sql`m.width IS NOT NULL`);
  if (folder === '') conditions.push(Prisma.sql`(m.folder_id IS NULL OR m.folder_id NOT IN (${folders}))`);
  else if (folder !== undefined)
    conditions.push(
      Prisma.sql`m.folder_id = (${folders} AND coalesce(live_key, key) = ${foldCase(folder)} LIMIT 1)`,
    );
  if (q !== '') {
    const pattern = `%${escapeLike(q.normalize('NFC'))}%`;
    conditions.push(Prisma.sql`(m.name ILIKE ${pattern} OR m.alt ILIKE ${pattern})`);
  }
  if (cursor !== undefined) {
    const [time, id] = cursor.split(' ');
    conditions.push(
      Prisma.sql`(m.created_at, m.id) < (${new Date(Number(time)).toISOString()}::timestamptz, ${id}::uuid)`,
    );
  }
  const drafts = indexRows('draft', Prisma.raw(`i.${trash ? 'deleted_at' : 'key'} IS NOT NULL`));
  const ids = Prisma.sql`
    SELECT id FROM ${trash || draft ? Prisma.sql`(${drafts})` : Prisma.sql`media`} m
    WHERE ${Prisma.join(conditions, ' AND ')} ORDER BY created_at DESC, id DESC LIMIT ${limit + 1}`;
  return toList(
    await findMedia(work, ids, query),
    query,
    ({ createdAt, id }) => `${Date.parse(createdAt)} ${id}`,
    (media) => media,
  );
}

/** Also one that is in the trash. */
export async function readMedia(work: Work, id: string, choices: SaveChoices = {}): Promise<Media> {
  const [media] = isId(id) ? await findMedia(work, Prisma.sql`SELECT ${id}::uuid`, choices) : [];
  if (media === undefined) throw notFound('file with the id', id);
  return media;
}

/** `base` is what stands before the site's paths. */
export function describeFile(file: MediaFile, base: string): MediaFacts {
  const addresses = new MediaAddresses(file, base);
  const variants = formatsOf(file)
    .flatMap((format) => variantsOf(file, format))
    .map((one) => ({
      type: `image/${one.format}`,
      width: one.width,
      height: one.height,
      url: addresses.url(one),
    }));
  return { ...factsOf(file, base), variants };
}

/** One query, where `DataKind.present` would take six. */
async function findMedia(work: Work, ids: Prisma.Sql, { draft = false }: SaveChoices): Promise<Media[]> {
  const rows = await work.db.$queryRaw<Row[]>`
    SELECT i.id, r.content, b.size, b.store, i.version, d.number AS revision, d.created_by AS "updatedBy",
      (SELECT number FROM item_revisions WHERE id = i.published_revision_id) AS "publishedRevision",
      (SELECT created_by FROM item_revisions WHERE item_id = i.id AND number = 1) AS "createdBy",
      coalesce((SELECT name FROM items WHERE id = (r.content ->> 'folderId')::uuid AND deleted_at IS NULL), '') AS folder,
      ${isoTime('i.created_at')} AS "createdAt", ${isoTime('i.updated_at')} AS "updatedAt", ${isoTime('i.deleted_at')} AS "deletedAt"
    FROM items i JOIN item_revisions d ON d.id = i.draft_revision_id
    JOIN item_revisions r ON r.id = CASE WHEN ${draft} THEN d.id ELSE coalesce(i.published_revision_id, d.id) END
    JOIN media_blobs b ON b.id = (r.content #>> '{file,blobId}')::uuid
    WHERE i.id = ANY(ARRAY(${ids})) AND i.site_id = ${work.site.id}::uuid AND i.type = 'media' ORDER BY i.created_at DESC, i.id DESC`;
  const schedule = await scheduleOf(work, 'media' as DataType, rows);
  return rows.map(({ content, size, store, ...state }) => {
    const { id, revision, publishedRevision } = state;
    const file = toMediaFile({ id, content, size, store });
    return {
      ...describeFile(file, work.basePath),
      ...state,
      fingerprint: fingerprintOf(file),
      hasOriginal: content.file.originalId !== null,
      status: publishedRevision === null ? 'draft' : publishedRevision === revision ? 'published' : 'changed',
      scheduled: schedule(id),
    };
  });
}
