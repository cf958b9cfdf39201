/** The site's files as previews see them: also those that are unpublished, or wait in a release. */
import { EMBEDDED } from '../../core/site/file-kinds.js';
import type { AssetKind } from '../../core/templates/asset-names.js';
import { type StoredFile, storedFileJson } from '../../delivery/site-files.js';
import type { Db } from '../../platform/database/database.js';
import { PREVIEW_LIMITS } from './limits.js';

const PLAYED = /^(?:audio\/|video\/|text\/vtt)/;

export interface DraftFile extends StoredFile {
  readonly key: string;
  /** Visitors get this very file. */
  readonly isLive: boolean;
}

/**
 * Where the site has no file, that of the newest release that is waiting. Of files that are kept unpublished it finds
 * only the kinds that a page loads for itself, so a link in a menu does not open a private document.
 */
export async function findDraftFiles(db: Db, siteId: string, keys: readonly string[]): Promise<DraftFile[]> {
  if (keys.length === 0) return [];
  const found = await db.$queryRaw<{ key: string; published: boolean; isLive: boolean; file: StoredFile }[]>`
    SELECT DISTINCT ON (key) key, published, published AND number IS NULL AS "isLive", ${storedFileJson()} AS file
    FROM (
      SELECT key, type, content_id, asset_id, published, NULL AS number FROM site_files
      WHERE site_id = ${siteId}::uuid AND key = ANY(${keys}::text[])
      UNION ALL
      SELECT key, after ->> 'type', (after ->> 'contentId')::uuid, (after ->> 'assetId')::uuid,
        (after ->> 'published')::boolean, r.number
      FROM release_values JOIN releases r ON r.id = release_id
      WHERE r.site_id = ${siteId}::uuid AND r.status IN ('draft', 'scheduled', 'failed') AND kind = 'file'
        AND key = ANY(${keys}::text[]) AND after IS NOT NULL
    ) f ORDER BY key, number DESC NULLS FIRST`;
  return found
    .filter(({ key, published, file }) => published || EMBEDDED.test(key) || PLAYED.test(file.type))
    .map(({ key, isLive, file }) => ({ ...file, key, isLive }));
}

/** Undefined unless its bytes are a stylesheet or a script that is small enough to be read. */
export function sourceKindOf({ type, content }: StoredFile): AssetKind | undefined {
  if (content === null || content.size === 0 || content.size > PREVIEW_LIMITS.sourceBytes) return undefined;
  if (type.startsWith('text/css')) return 'stylesheet';
  return type.includes('/javascript') ? 'script' : undefined;
}
