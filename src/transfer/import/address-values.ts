import { posix } from 'node:path';
import { holdersOfPaths } from '../../content/pages/page-paths.js';
import type { RedirectContent } from '../../core/publishing/old-addresses.js';
import { pathKeyOf, prefixClosedToPages } from '../../core/site/paths.js';
import type { Work } from '../../core/work/work.js';
import { foldCase, NOT_FOUND_PATH } from '../../engine/index.js';
import type { PlannedPage, SitePlan } from './conversion/plan.js';
import type { ShortAddress } from './conversion/short-addresses.js';
import type { Job } from './job.js';
import type { WantedData } from './save-data.js';
import type { StoredFiles } from './saving/store-files.js';

/** Lets pages answer at their short addresses, and leads a folder to its default document where that is a plain file. */
export async function addressValues(
  { report }: Job,
  work: Work,
  { defaultDocuments }: SitePlan,
  sources: {
    readonly addresses: readonly ShortAddress[];
    readonly pageIds: ReadonlyMap<PlannedPage, string>;
    readonly files: StoredFiles['files'];
  },
): Promise<WantedData<RedirectContent>[]> {
  const ofFiles = sources.files
    .filter(
      ({ address, isPrivate }) =>
        !isPrivate && defaultDocuments.includes(foldCase(posix.basename(address.path))),
    )
    .map(({ address: { path }, file }) => valueOf(posix.dirname(path), file.path, null, path));
  const ofPages = sources.addresses.flatMap(({ path, page }) => {
    const pageId = sources.pageIds.get(page);
    return pageId === undefined ? [] : valueOf(path, page.file, pageId, null);
  });
  const byKey = new Map(
    [...ofFiles, ...ofPages]
      .map((wanted) => [pathKeyOf(wanted.content.path), wanted] as const)
      .filter(([key]) => key !== NOT_FOUND_PATH && prefixClosedToPages(key, work.adminPath) === undefined),
  );

  for (const [key, { liveId }] of await holdersOfPaths(work, [...byKey.keys()])) {
    if (liveId === null) continue;
    const wanted = byKey.get(key);
    if (wanted === undefined || wanted.content.pageId === liveId) byKey.delete(key);
    else
      report.warn(
        'path-taken',
        { file: wanted.file },
        `The site has a page of its own at ${wanted.content.path}, which visitors get there instead of this. Unpublish that page to change it.`,
      );
  }
  return [...byKey.values()];
}

function valueOf(
  path: string,
  file: string,
  pageId: string | null,
  url: string | null,
): WantedData<RedirectContent> {
  const inPlace = pageId !== null;
  const content = { path, pageId, url, urlKey: null, permanent: inPlace, automatic: true, inPlace };
  return { file, content };
}
