import { isDeepStrictEqual } from 'node:util';
import type { PagePath } from '../../core/site/paths.js';
import { TOPICS } from '../../core/site/topics.js';
import type { Work } from '../../core/work/work.js';
import { inBatches } from '../../platform/database/database.js';
import { Problem } from '../../platform/http/problem.js';
import { invalid, type Target } from './addresses.js';
import type { RedirectsImported } from './redirect.schemas.js';

export interface WantedRedirect {
  readonly from: PagePath;
  readonly target: Target;
  readonly permanent: boolean;
  /** Of a file. */
  readonly line?: number;
}

/**
 * Stores redirects, in place of any from the same paths. Each, and each stored one that led to them, then points at
 * the end of its chain. A loop is refused.
 */
export async function storeRedirects(
  work: Work,
  wanted: readonly WantedRedirect[],
  isDryRun = false,
): Promise<RedirectsImported> {
  const stored = await related(work, wanted);
  const all = new Map([...stored, ...wanted.map((redirect) => [redirect.from.key, redirect] as const)]);
  const pages = await pagesAt(
    work,
    [...all.values()].flatMap(({ target }) => target.urlKey ?? []),
  );
  const ends = new ChainEnds(all, pages);

  const counts = { created: 0, changed: 0, unchanged: 0 };
  const rows = [];
  const given = new Set(wanted);
  // The wanted ones come first, so that a loop is laid at their door.
  for (const redirect of new Set([...wanted, ...all.values()])) {
    const { from, permanent } = redirect;
    const target = ends.of(redirect);
    const before = stored.get(from.key);
    const isSame = isDeepStrictEqual(before, { from, target, permanent });
    if (given.has(redirect)) counts[before === undefined ? 'created' : isSame ? 'unchanged' : 'changed']++;
    if (!isSame) rows.push({ ...from, ...target, permanent });
  }
  if (isDryRun || rows.length === 0) return counts;

  for (const batch of inBatches(rows, 2_000)) {
    await work.db.$executeRaw`
      INSERT INTO redirects (id, site_id, from_path, from_key, page_id, url, url_key, permanent, automatic)
      SELECT gen_random_uuid(), ${work.site.id}::uuid, *, false FROM jsonb_to_recordset(${JSON.stringify(batch)}::jsonb)
        AS given(path text, key text, "pageId" uuid, url text, "urlKey" text, permanent boolean)
      ON CONFLICT (site_id, from_key) DO UPDATE SET from_path = excluded.from_path, page_id = excluded.page_id, url = excluded.url,
        url_key = excluded.url_key, permanent = excluded.permanent, automatic = false, in_place = false,
        version = redirects.version + 1`;
  }
  announceAddresses(
    work,
    rows.map(({ key }) => key),
  );
  return counts;
}

export function announceAddresses(work: Work, pathKeys: readonly string[]): void {
  work.announce({ topics: pathKeys.map(TOPICS.address) });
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
      if (chain.has(next) || next.target.urlKey === next.from.key) throw loopOf(start, [...chain, next]);
      chain.add(next);
    }
    for (const redirect of [...chain].reverse()) this.#known.set(redirect, this.#shortcut(redirect));
    return this.#known.get(start) ?? start.target;
  }

  /** It stops short of a temporary redirect, which may go again, and where going on would lose a query or a fragment. */
  #shortcut(redirect: WantedRedirect): Target {
    const { target } = redirect;
    if (!isBarePath(target)) return target;
    const pageId = this.pages.get(target.urlKey ?? '');
    if (pageId !== undefined) return { pageId, url: null, urlKey: null };
    const next = this.#after(redirect);
    return (next?.permanent === true ? this.#known.get(next) : undefined) ?? target;
  }

  /** A target that is not bound to its page comes to the redirect there whenever the page is not live. */
  #after({ target }: WantedRedirect): WantedRedirect | undefined {
    const { urlKey } = target;
    return urlKey === null || (isBarePath(target) && this.pages.has(urlKey))
      ? undefined
      : this.redirects.get(urlKey);
  }
}

function isBarePath({ url, urlKey }: Target): boolean {
  return urlKey !== null && !/[?#]/.test(url);
}

function loopOf({ from, line }: WantedRedirect, chain: readonly WantedRedirect[]): Problem {
  const steps = chain.slice(0, 10).map((link) => link.from.path);
  const problem =
    chain.length === 1 ? 'would lead to itself' : `would lead round in a loop: ${steps.join(' > ')}`;
  const { message, members } = invalid('to', from.path, problem);
  return Problem.of('invalid-redirect', line === undefined ? message : `Line ${line}: ${message}`, {
    ...members,
    line,
  });
}

/** The stored redirects that the wanted ones replace or lead to, and all that lead to a path rather than a page. */
async function related(work: Work, wanted: readonly WantedRedirect[]): Promise<Map<string, WantedRedirect>> {
  const keys = wanted.flatMap(({ from, target }) => [from.key, target.urlKey ?? from.key]);
  const rows = await work.db.$queryRaw<(PagePath & Target & { permanent: boolean })[]>`
    SELECT from_path AS path, from_key AS key, page_id AS "pageId", url, url_key AS "urlKey", permanent FROM redirects
    WHERE site_id = ${work.site.id}::uuid AND (url_key IS NOT NULL OR from_key IN (SELECT unnest(${keys}::text[])))`;
  return new Map(
    rows.map(({ path, key, permanent, ...target }) => [key, { from: { path, key }, target, permanent }]),
  );
}

/** A live page comes before a draft that is to take its place. */
async function pagesAt(work: Work, keys: readonly string[]): Promise<Map<string, string>> {
  const siteId = work.site.id;
  const rows = await work.db.$queryRaw<{ key: string; id: string | null }[]>`
    SELECT key, coalesce(
      (SELECT id FROM pages WHERE site_id = ${siteId}::uuid AND live_path_key = key),
      (SELECT id FROM pages WHERE site_id = ${siteId}::uuid AND draft_path_key = key)) AS id
    FROM unnest(${[...new Set(keys)]}::text[]) AS key`;
  return new Map(rows.flatMap(({ key, id }) => (id === null ? [] : [[key, id]])));
}
