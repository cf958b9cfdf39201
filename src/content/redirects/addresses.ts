/** Reads the two ends of a redirect as people write them. */
import type { RedirectContent } from '../../core/publishing/old-addresses.js';
import { normaliseHost } from '../../core/site/hosts.js';
import { type PagePath, splitAddress } from '../../core/site/paths.js';
import type { Work } from '../../core/work/work.js';
import { pathUnder } from '../../delivery/http/request-target.js';
import { NOT_FOUND_PATH } from '../../engine/index.js';
import { LinkUrl } from '../../platform/http/fields.js';
import { Problem } from '../../platform/http/problem.js';
import { parsePagePath, parsePath } from '../pages/page-paths.js';

const WHOLE_ADDRESS = /^https?:\/\/([^/?#]*)(.*)$/is;
/** "www.example.com/about" is neither a path nor an address. */
const BARE_HOST = /^(?:www\.[^/]+|[^/]+\.[a-z]{2,}(?=\/))/i;

export type Target = Pick<RedirectContent, 'pageId' | 'url' | 'urlKey'>;

export function parseFrom(work: Work, given: string): PagePath {
  const refuse = (problem: string): Problem => invalid('from', given, problem);
  const whole = WHOLE_ADDRESS.exec(given)?.[2];
  if (whole === undefined && BARE_HOST.test(given))
    throw refuse('needs "https://" before its host, or no host');
  const rest = whole === undefined ? given : (pathUnder(work.basePath, whole) ?? whole);
  if (/[?#]./s.test(rest)) throw refuse('has a query or a fragment, and a redirect goes by the path alone');
  if (rest.includes('*')) throw refuse('has a wildcard, and a redirect is for one path');
  const path = parsePagePath(work, rest.replace(/[?#]$/, '') || '/', 'from');
  if (path.key === NOT_FOUND_PATH) throw refuse('is the page for addresses that have none');
  return path;
}

/** An address on one of the site's own hosts counts as its path. */
export function parseTo(work: Work, given: string): Target {
  const { hosts, origin } = work.site;
  const [, host, whole = ''] = WHOLE_ADDRESS.exec(given) ?? [];
  const isOwn =
    host !== undefined && [...hosts, URL.parse(origin ?? '')?.hostname].includes(normaliseHost(host));
  const ownPath = isOwn ? pathUnder(work.basePath, whole) : undefined;
  if (host === undefined && BARE_HOST.test(given))
    throw invalid('to', given, 'needs "https://" before its host');
  if (ownPath === undefined && /^(?:[a-z][a-z\d+.-]*:|\/\/)/i.test(given)) {
    if (LinkUrl.safeParse(given).success) return { pageId: null, url: new URL(given).href, urlKey: null };
    throw invalid('to', given, 'is neither a path nor an http, https, mailto, tel or sms address');
  }
  const { path: written, rest } = splitAddress(ownPath ?? given);
  const { path, key } = parsePath(written || '/', 'to');
  return { pageId: null, url: path + rest, urlKey: key };
}

export function invalid(field: string, given: string, problem: string): Problem {
  return Problem.of('invalid-redirect', `"${given.slice(0, 200)}" ${problem}.`, { field });
}
