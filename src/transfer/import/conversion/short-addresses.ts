import { posix } from 'node:path';
import { pathKeyOf } from '../../../core/site/paths.js';
import { foldCase } from '../../../engine/index.js';
import type { Conversion, PlannedPage, SitePlan } from './plan.js';
import type { Report } from './report.js';

export interface ShortAddress {
  readonly path: string;
  readonly page: PlannedPage;
}

/** The other addresses that pages answer at: their folder's, and their own without its ending. */
export function shortAddresses(
  plan: SitePlan,
  linked: ReadonlySet<string>,
  { report, folder }: Conversion,
): ShortAddress[] {
  const rankOf = ({ path }: PlannedPage): number =>
    plan.defaultDocuments.indexOf(foldCase(posix.basename(path)));
  const ofFolders = plan.pages
    .filter((page) => rankOf(page) >= 0)
    .sort((a, b) => rankOf(b) - rankOf(a))
    .map((page) => ({ path: posix.dirname(page.path), page }));
  const bare = plan.pages
    .map((page) => ({ path: page.path.replace(/(?<=[^/.])\.\w+$/, ''), page }))
    .filter(
      ({ path, page }) => path !== page.path && (plan.hasShortAddresses || linked.has(pathKeyOf(path))),
    );
  const hasHome = plan.defaultDocuments.some((name) => folder.get(name) !== undefined);
  const home = hasHome || plan.pages.length === 0 ? [] : guessHome(plan, report);
  // Of two for one address, the later counts.
  return [
    ...new Map(
      [...bare, ...home, ...ofFolders].map((address) => [pathKeyOf(address.path), address]),
    ).values(),
  ];
}

/** IIS may have been told of a home page in a place that the site's files do not show. */
function guessHome({ pages, menus }: SitePlan, report: Report): ShortAddress[] {
  const candidates = pages.filter(
    ({ path, heldBack }) => posix.dirname(path) === '/' && heldBack === undefined,
  );
  const first = foldCase(menus[0]?.items[0]?.url ?? '');
  const page =
    candidates.find(({ path }) => foldCase(path) === first) ??
    candidates.find(({ path }) => /^\/(?:home(?:page)?|main|start|welcome)\./i.test(path));
  const result =
    page === undefined
      ? 'so the import puts nothing at "/". If no page is there, add a redirect'
      : `so ${page.file} answers at "/". To change that, edit its entry under Redirects`;
  report.inform('no-home-page', { file: '' }, `The site has no default document, ${result}.`);
  return page === undefined ? [] : [{ path: '/', page }];
}
