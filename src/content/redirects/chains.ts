import { liveItems } from '../../core/items/data-store.js';
import { liveRedirectsTo, type RedirectContent } from '../../core/publishing/old-addresses.js';
import { normaliseHost } from '../../core/site/hosts.js';
import { type PagePath, pathKeyOf, splitAddress } from '../../core/site/paths.js';
import type { Work } from '../../core/work/work.js';
import { pathUnder } from '../../delivery/http/request-target.js';
import { NOT_FOUND_PATH } from '../../engine/index.js';
import { Prisma } from '../../platform/database/database.js';
import { LinkUrl } from '../../platform/http/fields.js';
import { Problem } from '../../platform/http/problem.js';
import { holdersOfPaths, parsePagePath, parsePath } from '../pages/page-paths.js';

/** Reads the two ends of a redirect as people write them. */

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

export interface WantedRedirect extends Target {
  readonly path: string;
  readonly permanent: boolean;
  /** Of a file. */
  readonly line?: number;
}

/**
 * Gives the end of its chain for each wanted redirect, and then for each live one that leads to them. The wanted ones
 * take the place of any from the same paths, and of the one at `vacatedKey`. A loop is refused.
 */
export async function chainsThrough(
  work: Work,
  wanted: readonly WantedRedirect[],
  vacatedKey = '',
): Promise<Map<WantedRedirect, Target>> {
  if (wanted.length === 0) return new Map();
  const byKey = new Map(wanted.map((redirect) => [pathKeyOf(redirect.path), redirect]));
  const linked = (await linkedWith(work, byKey)).filter(({ key }) => !byKey.has(key) && key !== vacatedKey);
  for (const { key, content } of linked) byKey.set(key, content);
  const targets = [...byKey.values()].flatMap(({ urlKey }) => urlKey ?? []);
  const holders = await holdersOfPaths(work, targets);
  // A live page comes before a draft that is to take its place.
  const pages = new Map(Array.from(holders, ([key, { liveId, draftId }]) => [key, liveId ?? draftId ?? '']));
  const ends = new ChainEnds(byKey, pages);
  // The wanted ones come first, so that a loop is laid at their door.
  const starts = [...wanted, ...linked.flatMap(({ content, isBehind }) => (isBehind ? content : []))];
  return new Map(starts.map((redirect) => [redirect, ends.of(redirect)]));
}

class ChainEnds {
  readonly #known = new Map<WantedRedirect, Target>();

  constructor(
    private readonly redirects: ReadonlyMap<string, WantedRedirect>,
    /** Ids by path key. */
    private readonly pages: ReadonlyMap<string, string>,
  ) {}

  of(start: WantedRedirect): Target {
    const chain = new Set<WantedRedirect>();
    let next: WantedRedirect | undefined = start;
    for (; next !== undefined && !this.#known.has(next); next = this.#after(next)) {
      if (chain.has(next) || this.redirects.get(next.urlKey ?? '') === next)
        throw loopOf(start, [...chain, next]);
      chain.add(next);
    }
    for (const redirect of [...chain].reverse()) this.#known.set(redirect, this.#shortcut(redirect));
    return this.#known.get(start) ?? start;
  }

  /** It stops short of a temporary redirect, which may go again, and where going on would lose a query or a fragment. */
  #shortcut(redirect: WantedRedirect): Target {
    if (!isBarePath(redirect)) return redirect;
    const pageId = this.pages.get(redirect.urlKey ?? '');
    if (pageId !== undefined) return { pageId, url: null, urlKey: null };
    const next = this.#after(redirect);
    return (next?.permanent === true ? this.#known.get(next) : undefined) ?? redirect;
  }

  /** A target that is not bound to its page comes to the redirect there whenever the page is not live. */
  #after(target: Target): WantedRedirect | undefined {
    const { urlKey } = target;
    return urlKey === null || (isBarePath(target) && this.pages.has(urlKey))
      ? undefined
      : this.redirects.get(urlKey);
  }
}

function isBarePath({ url, urlKey }: Target): boolean {
  return urlKey !== null && !/[?#]/.test(url ?? '');
}

function loopOf({ path, line }: WantedRedirect, chain: readonly WantedRedirect[]): Problem {
  const steps = chain.slice(0, 10).map((link) => link.path);
  const problem =
    chain.length === 1 ? 'would lead to itself' : `would lead round in a loop: ${steps.join(' > ')}`;
  const { message, members } = invalid('to', path, problem);
  return Problem.of('invalid-redirect', line === undefined ? message : `Line ${line}: ${message}`, {
    ...members,
    line,
  });
}

/** The live redirects that the wanted ones lead to, and those behind that lead to them, at any remove. */
function linkedWith(
  work: Work,
  wanted: ReadonlyMap<string, WantedRedirect>,
): Promise<{ key: string; content: RedirectContent; isBehind: boolean }[]> {
  const live = liveItems(work.site.id, 'redirect');
  const targets = new Set([...wanted.values()].flatMap(({ urlKey }) => urlKey ?? []));
  // OFFSET 0 keeps each step to an index, where a long chain would otherwise read all redirects for every link.
  return work.db.$queryRaw`
    WITH RECURSIVE ahead(key, content) AS (
      SELECT null::text COLLATE "C", jsonb_build_object('urlKey', unnest(${[...targets]}::text[]))
      UNION SELECT next.* FROM ahead, LATERAL (SELECT key, content FROM ${live} d WHERE key = ahead.content ->> 'urlKey' OFFSET 0) next
    ), behind(key, content) AS (
      SELECT unnest(${[...wanted.keys()]}::text[]) COLLATE "C", null::jsonb
      UNION SELECT next.* FROM behind, LATERAL ${liveRedirectsTo(work, 'urlKey', Prisma.sql`behind.key`)} next
    )
    SELECT *, false AS "isBehind" FROM ahead WHERE key IS NOT NULL UNION ALL SELECT *, true FROM behind WHERE content IS NOT NULL`;
}
