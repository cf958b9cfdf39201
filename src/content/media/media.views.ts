import { isoTime } from '../../core/items/revision-store.js';
import type { Work } from '../../core/work/work.js';
import {
  factsOf,
  foldCase,
  formatsOf,
  MediaAddresses,
  type MediaFile,
  variantsOf,
} from '../../engine/index.js';
import { escapeLike, Prisma } from '../../platform/database/database.js';
import { isId } from '../../platform/http/fields.js';
import { type List, toList } from '../../platform/http/paging.js';
import { notFound } from '../../platform/http/problem.js';
import { FILE_COLUMNS, FILES } from './media-records.js';
import type { Media, MediaFacts, MediaQuery } from './media.schemas.js';

type Row = MediaFile & Omit<Media, keyof MediaFacts>;

/** Newest first. */
export async function listMedia(work: Work, query: MediaQuery): Promise<List<Media>> {
  const { cursor, folder, q = '', images, trash, limit } = query;
  const conditions = [
    trash === true ? Prisma.sql`m.deleted_at IS NOT NULL` : Prisma.sql`m.deleted_at IS NULL`,
  ];
  if (images === true) conditions.push(Prisma.sql`m.width IS NOT NULL`);
  if (folder !== undefined)
    conditions.push(
      folder === '' ? Prisma.sql`m.folder_id IS NULL` : Prisma.sql`f.key = ${foldCase(folder)}`,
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
  const rows = await findRows(work, Prisma.join(conditions, ' AND '), limit + 1);
  return toList(
    rows,
    query,
    ({ createdAt, id }) => `${Date.parse(createdAt)} ${id}`,
    (row) => present(work, row),
  );
}

/** Also one that is in the trash. */
export async function readMedia(work: Work, id: string): Promise<Media> {
  const [row] = isId(id) ? await findRows(work, Prisma.sql`m.id = ${id}::uuid`, 1) : [];
  if (row === undefined) throw notFound('file with the id', id);
  return present(work, row);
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

function findRows(work: Work, where: Prisma.Sql, limit: number): Promise<Row[]> {
  return work.db.$queryRaw`
    SELECT ${FILE_COLUMNS}, coalesce(f.path, '') AS folder, m.created_by AS "createdBy", m.version,
      ${isoTime('m.created_at')} AS "createdAt", ${isoTime('m.updated_at')} AS "updatedAt", ${isoTime('m.deleted_at')} AS "deletedAt"
    FROM ${FILES} LEFT JOIN media_folders f ON f.id = m.folder_id
    WHERE m.site_id = ${work.site.id}::uuid AND ${where} ORDER BY m.created_at DESC, m.id DESC LIMIT ${limit}`;
}

function present(work: Work, row: Row): Media {
  const { folder, createdBy, createdAt, updatedAt, deletedAt, version } = row;
  return { ...describeFile(row, work.basePath), folder, createdBy, createdAt, updatedAt, deletedAt, version };
}
