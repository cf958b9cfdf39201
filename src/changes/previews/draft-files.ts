/** The site's files as previews see them: also those that are unpublished, or wait in a release. */
import { PINNED_REVISIONS } from '../../core/items/scheduled.js';
import { EMBEDDED } from '../../core/site/file-kinds.js';
import type { AssetKind } from '../../core/templates/asset-names.js';
import { type StoredFile, storedFileJson } from '../../delivery/site-files.js';
import type { Db } from '../../platform/database/database.js';
import { PREVIEW_LIMITS } from './link-store.js';

const PLAYED = /^(?:audio\/|video\/|text\/vtt)/;

export interface DraftFile extends StoredFile {
  readonly key: string;
  /** Visitors get this very file. */
  readonly isLive: boolean;
}

/**
 * Each file's revision among `shownIds`, or its live one, or else the newest that a release waits to publish. Of files that are kept unpublished it finds
 * only the kinds that a page loads for itself, so a link in a menu does not open a private document.
 */
export async function findDraftFiles(
  db: Db,
  siteId: string,
  keys: readonly string[],
  shownIds: readonly string[] = [],
): Promise<DraftFile[]> {
  if (keys.length === 0) return [];
  const found = await db.$queryRaw<{ key: string; published: boolean; isLive: boolean; file: StoredFile }[]>`
    SELECT DISTINCT ON (i.key) i.key, f.id = i.published_revision_id IS TRUE AS "isLive", is_due AS published, ${storedFileJson()} AS file
    FROM items i JOIN item_revisions f ON f.item_id = i.id,
      LATERAL (SELECT i.published_revision_id IS NOT NULL AND f.id = ANY(${shownIds}::uuid[] || i.published_revision_id)
        OR EXISTS (${PINNED_REVISIONS} AND to_revision_id = f.id) AS is_due) due
    WHERE i.site_id = ${siteId}::uuid AND i.type = 'file' AND i.key = ANY(${keys}::text[]) AND (is_due OR f.id = i.draft_revision_id)
    ORDER BY i.key, is_due AND f.id = ANY(${shownIds}::uuid[]) DESC, "isLive" DESC, is_due DESC, f.number DESC`;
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
