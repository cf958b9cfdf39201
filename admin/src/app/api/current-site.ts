/**
 * A tab works on one site for as long as it is loaded: the one in its address, as in /admin/sites/shop/pages.
 * Going to another loads the admin afresh, so no cache or state in memory can carry over.
 */
export const DEFAULT_SITE_KEY = 'default';

const ADMIN_PATH = new URL(document.baseURI).pathname.replace(/\/$/, '');

const [prefix = '', named] =
  /^\/sites\/([a-z\d][\w.-]*)(?=\/|$)/i.exec(location.pathname.slice(ADMIN_PATH.length)) ?? [];

export const SITE_KEY = named?.toLowerCase() ?? DEFAULT_SITE_KEY;

/** False where the address leaves the site to be assumed. */
export const IS_SITE_NAMED = named !== undefined;

/** What stands before the router's paths. */
export const ROUTER_BASE = ADMIN_PATH + prefix;

/** For a plain link to a screen of any site. */
export function adminAddress(siteKey: string, path = '/'): string {
  return ADMIN_PATH + (siteKey === DEFAULT_SITE_KEY ? '' : `/sites/${siteKey}`) + path;
}
