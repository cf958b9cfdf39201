import { NOT_FOUND_PATH } from '../../engine/index.js';
import { Prisma } from '../../platform/database/database.js';
import type { PageOutline } from '../items/revisions.js';
import { pathKeyOf } from '../site/paths.js';
import { loaded } from '../templates/design.js';
import type { Work } from '../work/work.js';
import type { DataKind } from './data-kind.js';

/** Where an address with no live page leads: to a page, or else to a URL. */
export interface RedirectContent {
  readonly path: string;
  readonly pageId: string | null;
  readonly url: string | null;
  /** The path key of a URL on the same site. */
  readonly urlKey: string | null;
  readonly permanent: boolean;
  /** A move or an import made it. */
  readonly automatic: boolean;
  /** The page answers here as well, for as long as its relative URLs mean the same at both addresses. */
  readonly inPlace: boolean;
}

/**
 * Leaves a redirect at the address where each of the pages was last live, if that is another. It points at the page
 * and not at its path, so any number of moves make no chain and no loop. A page that comes back
 * after a time off the site leaves alone any redirect that is there by now. Call it before the pages' rows are changed.
 */
export async function redirectOldAddresses(
  work: Work,
  pages: readonly PageOutline[],
  wereLive: ReadonlySet<string>,
): Promise<void> {
  const newPaths = new Map(pages.map(({ pageId, path }) => [pageId, path]));
  const known = await work.db.page.findMany({
    where: { id: { in: [...newPaths.keys()] } },
    select: { id: true, lastLivePath: true },
  });
  const moves = known
    .flatMap(({ id, lastLivePath: path }) =>
      path === null ? [] : { id, path, key: pathKeyOf(path), newKey: pathKeyOf(newPaths.get(id) ?? path) },
    )
    .filter(({ key, newKey }) => key !== newKey && key !== NOT_FOUND_PATH);
  if (moves.length === 0) return;

  const kind = work.kind('redirect') as DataKind<RedirectContent>;
  const keys = moves.map(({ key }) => key);
  const leading = await redirectsTo(work, 'urlKey', keys);
  const items = await kind.findByKeys(
    work,
    [...keys, ...moves.map(({ newKey }) => newKey), ...leading],
    'live',
  );
  const wanted = new Map<string, RedirectContent | undefined>();
  const at = (key: string): RedirectContent | undefined =>
    wanted.get(key) ?? items.get(key)?.published?.content;

  const noUrl = { url: null, urlKey: null };
  for (const { id, path, key } of moves)
    if (wereLive.has(id) || at(key) === undefined)
      wanted.set(key, { path, pageId: id, ...noUrl, permanent: true, automatic: true, inPlace: false });
  for (const key of leading) {
    const redirect = at(key);
    const move = moves.find((one) => one.key === redirect?.urlKey && at(one.key)?.pageId === one.id);
    if (redirect !== undefined && move !== undefined && !/[?#]/.test(redirect.url ?? ''))
      wanted.set(key, { ...redirect, pageId: move.id, ...noUrl });
  }
  for (const { id, newKey } of moves) if (at(newKey)?.pageId === id) wanted.set(newKey, undefined);
  await kind.saveAlong(
    work,
    [...wanted].flatMap(([key, content]) =>
      content ? { item: items.get(key), content, note: 'A page moved' } : [],
    ),
    [...wanted].flatMap(([key, content]) => (content ? [] : (items.get(key) ?? []))),
  );
}

/** Where a redirect takes the place of a page that has gone, the page's earlier addresses lead to that redirect. */
export async function handOverOldAddresses(work: Work, goneIds: string[]): Promise<void> {
  const earlierKeys = await redirectsTo(work, 'pageId', goneIds);
  if (earlierKeys.length === 0) return;
  const kind = work.kind('redirect') as DataKind<RedirectContent>;
  const pages = await work.db.page.findMany({ where: { id: { in: goneIds } } });
  const paths = new Map(pages.map(({ id, lastLivePath }) => [id, lastLivePath ?? '/']));
  const items = await kind.findByKeys(work, [...earlierKeys, ...[...paths.values()].map(pathKeyOf)], 'live');
  const edits = earlierKeys.flatMap((key) => {
    const item = loaded(items, key);
    const content = kind.contentOf(item);
    const url = loaded(paths, content.pageId ?? '');
    const onward = items.get(pathKeyOf(url))?.published?.content;
    // One that leads back to the page would make a loop.
    if (!onward || onward.pageId === content.pageId || earlierKeys.includes(onward.urlKey ?? '')) return [];
    return {
      item,
      content: { ...content, pageId: null, url, urlKey: pathKeyOf(url), inPlace: false },
      note: 'Its page went',
    };
  });
  await kind.saveAlong(work, edits);
}

/**
 * A table of the `key` and `content` of the live redirects with one target. OFFSET 0 holds Postgres to the indexes: just
 * after a bulk change its statistics are wrong, and it would read every redirect for each target.
 */
export function liveRedirectsTo(work: Work, target: 'pageId' | 'urlKey', value: Prisma.Sql): Prisma.Sql {
  return Prisma.sql`(
    SELECT i.live_key AS key, r.content
    FROM (SELECT id, content FROM item_revisions WHERE content ->> ${Prisma.raw(`'${target}'`)} = ${value} COLLATE "default" OFFSET 0) r,
      LATERAL (SELECT * FROM items WHERE published_revision_id = r.id OFFSET 0) i
    WHERE i.site_id = ${work.site.id}::uuid AND i.type = 'redirect')`;
}

/** The path keys of the live redirects that lead to any of these pages, or to any of these path keys. */
export async function redirectsTo(
  work: Work,
  target: 'pageId' | 'urlKey',
  values: readonly string[],
): Promise<string[]> {
  if (values.length === 0) return [];
  const rows = await work.db.$queryRaw<{ key: string }[]>`
    SELECT key FROM unnest(${values}::text[]) AS value, LATERAL ${liveRedirectsTo(work, target, Prisma.sql`value`)} redirects`;
  return rows.map(({ key }) => key);
}
