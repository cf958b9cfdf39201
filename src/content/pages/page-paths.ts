import { normalisePath, type PagePath, prefixClosedToPages } from '../../core/site/paths.js';
import type { Work } from '../../core/work/work.js';
import { escapeLike } from '../../platform/database/database.js';
import { Problem } from '../../platform/http/problem.js';

export function parsePath(raw: string, field = 'path'): PagePath {
  const trimmed = raw.trim();
  const isAddress = /^[a-z][a-z\d+.-]*:\/\//i.test(trimmed);
  const result = isAddress ? { problem: 'Leave out the scheme and the host.' } : normalisePath(trimmed);
  if (!('problem' in result)) return result;
  throw Problem.of('invalid-path', `"${raw.slice(0, 100)}" is not a path. ${result.problem}`, {
    field,
  });
}

/** A path that is not the server's own. */
export function parsePagePath(work: Work, raw: string, field = 'path'): PagePath {
  const parsed = parsePath(raw, field);
  const reserved = prefixClosedToPages(parsed.key, work.adminPath);
  if (reserved === undefined) return parsed;
  throw Problem.of('reserved-path', `"${reserved}" and the paths below it belong to the server.`, { field });
}

/** A path that this page's draft may take. */
export async function claimPath(work: Work, raw: string, pageId: string): Promise<string> {
  const { path, key } = parsePagePath(work, raw);
  const holder = await pageAt(work, key);
  if (holder === undefined) checkNoRouteAt(work, path);
  else if (holder !== pageId) throw pathTaken(path, holder);
  return path;
}

/** Only for a path that is newly claimed: a page that a later route hides can still be edited, and moved away. */
export function checkNoRouteAt(work: Pick<Work, 'application'>, path: string, field = 'path'): void {
  if (!work.application.answers(path)) return;
  const detail = `The application has a route at "${path}", so visitors would never see a page there.`;
  throw Problem.of('reserved-path', detail, { field });
}

export function pathTaken(path: string, pageId: string, field = 'path'): Problem {
  return Problem.of('path-taken', `There is already a page at "${path}".`, { field, pageId });
}

export function segmentsOf(path: string): string[] {
  return path.split('/').filter((segment) => segment !== '');
}

/** What the path keys below this one are LIKE. */
export function patternBelow(key: string): string {
  return `${escapeLike(key.replace(/\/?$/, '/'))}_%`;
}

/** The id of the page whose draft has this path key. */
export async function pageAt(work: Work, key: string): Promise<string | undefined> {
  const page = await work.db.page.findFirst({
    where: { siteId: work.site.id, draftPathKey: key },
    select: { id: true },
  });
  return page?.id;
}

/** By id: where each page is live, or else where its draft is. Those in the trash are left out. */
export async function publicPathsOf({ db, site }: Work, ids: string[]): Promise<Map<string, string>> {
  const select = { id: true, published: { select: { path: true } }, draft: { select: { path: true } } };
  const where = { id: { in: ids }, siteId: site.id, deletedAt: null };
  const pages = ids.length === 0 ? [] : await db.page.findMany({ where, select });
  return new Map(pages.map(({ id, published, draft }) => [id, (published ?? draft)?.path ?? '']));
}

/** For each of these path keys, the page that is live there and the one whose draft is. */
export async function holdersOfPaths(
  work: Work,
  keys: readonly string[],
): Promise<Map<string, { liveId: string | null; draftId: string | null }>> {
  const siteId = work.site.id;
  const rows = await work.db.$queryRaw<{ key: string; liveId: string | null; draftId: string | null }[]>`
    SELECT key, (SELECT id FROM pages WHERE site_id = ${siteId}::uuid AND live_path_key = key) AS "liveId",
      (SELECT id FROM pages WHERE site_id = ${siteId}::uuid AND draft_path_key = key) AS "draftId"
    FROM unnest(${[...new Set(keys)]}::text[]) AS key`;
  return new Map(rows.flatMap((row) => ((row.liveId ?? row.draftId) === null ? [] : [[row.key, row]])));
}
