import { posix } from 'node:path';
import { pathKeyOf } from '../catalog/paths.js';
import { foldCase } from '../engine/index.js';
import type { PlannedPage, SitePlan } from './plan.js';

export interface ShortAddress {
  readonly path: string;
  readonly page: PlannedPage;
}

/** The other addresses that pages answer at: their folder's, and their own without its ending. */
export function shortAddresses(plan: SitePlan, linked: ReadonlySet<string>): ShortAddress[] {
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
  // Of two for one address, the later counts.
  return [...new Map([...bare, ...ofFolders].map((address) => [pathKeyOf(address.path), address])).values()];
}
