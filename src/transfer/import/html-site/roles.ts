import { ROOTS } from '../../html/outline.js';

/** What an element is for, as far as its markup tells. A landmark is a header, menu, sidebar or footer. */
export type Role = 'landmark' | 'main' | 'wrapper' | 'none';

const LANDMARK_TAGS = new Set(['header', 'nav', 'aside', 'footer']);
const LANDMARK_ROLES = new Set(['banner', 'navigation', 'complementary', 'contentinfo']);
const LANDMARK_NAME =
  /(^|\s)((site|main|top|global|primary)[-_]?)?(nav|navbar|navigation|menu|header|footer|sidebar|topbar)(\s|$)/i;
const MAIN_NAME = /^((main|page|site)[-_]?)?(main|content)$/i;
const WRAPPER_NAME = /(^|\s)(container(-fluid)?|wrap(per)?|content|main|inner|page)(\s|$)/i;

/** Elements that may hold a placeholder. Any other differs as a whole, so that no sentence is cut up. */
export const CONTAINERS: ReadonlySet<string> = new Set(
  'html head body div main section article header footer nav aside center form ul table tbody tr td'.split(
    ' ',
  ),
);

export function roleOf(tag: string, id: string, classes: string, ariaRole: string): Role {
  if (ROOTS.has(tag) || !CONTAINERS.has(tag)) return 'none';
  if (tag === 'main' || ariaRole === 'main' || MAIN_NAME.test(id)) return 'main';
  const names = `${id} ${classes}`;
  if (LANDMARK_TAGS.has(tag) || LANDMARK_ROLES.has(ariaRole) || LANDMARK_NAME.test(names)) return 'landmark';
  return WRAPPER_NAME.test(names) ? 'wrapper' : 'none';
}
