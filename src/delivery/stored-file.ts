import { Prisma } from '../platform/database/database.js';

/** A site file: its bytes, or else the asset whose live version it serves. */
export interface StoredFile {
  readonly type: string;
  readonly assetId: string | null;
  readonly content: {
    readonly blobId: string;
    readonly store: string;
    readonly size: number;
  } | null;
}

/** A StoredFile as JSON, in a query that names a row of `site_files`, or one of that shape, `f`. */
export function storedFileJson(): Prisma.Sql {
  return Prisma.sql`json_build_object('type', f.type, 'assetId', f.asset_id, 'content', (
    SELECT json_build_object('blobId', b.id, 'store', b.store, 'size', b.size)
    FROM file_contents c JOIN media_blobs b ON b.id = c.blob_id WHERE c.id = f.content_id))`;
}
