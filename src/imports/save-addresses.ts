import { posix } from 'node:path';
import { pathKeyOf, prefixClosedToPages } from '../catalog/paths.js';
import type { PlannedPage, SitePlan } from '../conversion/plan.js';
import type { ShortAddress } from '../conversion/short-addresses.js';
import type { Work } from '../editing/work.js';
import { foldCase, NOT_FOUND_PATH } from '../engine/index.js';
import { announceAddresses } from '../redirects/redirect-store.js';
import type { Job } from './job.js';
import type { StoredFiles } from './store-files.js';

interface Row {
  readonly path: string;
  readonly key: string;
  readonly pageId: string | null;
  readonly url: string | null;
  readonly file: string;
}

/**
 * Lets pages answer at their short addresses, and leads a folder to its default document where that is a plain file.
 * A page's address follows the page, and so needs no release: it does nothing while the page is not live.
 */
export async function saveAddresses(
  { report }: Job,
  work: Work,
  plan: SitePlan,
  sources: {
    readonly addresses: readonly ShortAddress[];
    readonly pageIds: ReadonlyMap<PlannedPage, string>;
    readonly files: StoredFiles['files'];
  },
): Promise<void> {
  const ofFiles = sources.files
    .filter(
      ({ address, isPrivate }) =>
        !isPrivate && plan.defaultDocuments.includes(foldCase(posix.basename(address.path))),
    )
    .map(({ address, file }) => ({
      path: posix.dirname(address.path),
      pageId: null,
      url: address.path,
      file: file.path,
    }));
  const ofPages = sources.addresses.flatMap(({ path, page }) => {
    const pageId = sources.pageIds.get(page);
    return pageId === undefined ? [] : { path, pageId, url: null, file: page.file };
  });
  const byKey = new Map(
    [...ofFiles, ...ofPages].map((row): [string, Row] => [
      pathKeyOf(row.path),
      { ...row, key: pathKeyOf(row.path) },
    ]),
  );
  const rows = [...byKey.values()].filter(
    ({ key }) => key !== NOT_FOUND_PATH && prefixClosedToPages(key, work.adminPath) === undefined,
  );

  const siteId = work.site.id;
  const changed = await work.db.$queryRaw<{ key: string }[]>`
    INSERT INTO redirects (id, site_id, from_path, from_key, page_id, url, url_key, permanent, automatic, in_place)
    SELECT gen_random_uuid(), ${siteId}::uuid, path, key, "pageId", url, NULL, url IS NULL, true, url IS NULL
    FROM jsonb_to_recordset(${JSON.stringify(rows)}::jsonb) AS given(path text, key text, "pageId" uuid, url text)
    ON CONFLICT (site_id, from_key) DO UPDATE SET page_id = excluded.page_id, version = redirects.version + 1
      WHERE redirects.in_place AND redirects.page_id <> excluded.page_id
    RETURNING from_key AS key`;
  if (changed.length > 0)
    announceAddresses(
      work,
      changed.map(({ key }) => key),
    );

  const shadowed = await work.db.page.findMany({
    where: { siteId, livePathKey: { in: rows.map(({ key }) => key) } },
    select: { livePathKey: true },
  });
  for (const row of shadowed.flatMap(({ livePathKey }) => byKey.get(livePathKey ?? '') ?? []))
    report.warn(
      'path-taken',
      { file: row.file },
      `The site has a page of its own at ${row.path}, which visitors get there instead of this. Unpublish that page to change it.`,
    );
}
