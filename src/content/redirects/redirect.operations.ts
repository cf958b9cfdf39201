import { isDeepStrictEqual } from 'node:util';
import type { DataItem } from '../../core/items/data-store.js';
import type { DataResource, Edit } from '../../core/publishing/data-kind.js';
import { listData } from '../../core/publishing/item-routes.js';
import type { RedirectContent } from '../../core/publishing/old-addresses.js';
import { pathKeyOf } from '../../core/site/paths.js';
import type { Work } from '../../core/work/work.js';
import { foldCase } from '../../engine/index.js';
import { escapeLike } from '../../platform/database/database.js';
import type { SaveChoices } from '../../platform/http/fields.js';
import type { List } from '../../platform/http/paging.js';
import { chainsThrough, parseFrom, parseTo, type Target, type WantedRedirect } from './chains.js';
import { redirectKind } from './redirect.kind.js';
import type { CreateRedirect, RedirectQuery, ShownRedirect, UpdateRedirect } from './redirect.schemas.js';

type RedirectItem = DataItem<RedirectContent>;

export async function listRedirects(work: Work, query: RedirectQuery): Promise<List<object>> {
  const { cursor = '', q = '', limit } = query;
  const [inKey, inTarget] = [foldCase(q), q].map((text) => `%${escapeLike(text)}%`);
  // Prisma cannot join on a member of JSON.
  const rows = await work.db.$queryRaw<{ id: string }[]>`
    SELECT i.id FROM items i WHERE site_id = ${work.site.id}::uuid AND type = 'redirect' AND key > ${cursor}
      AND (key LIKE ${inKey} OR (
        SELECT coalesce(content ->> 'url', (
          SELECT path FROM pages p JOIN page_revisions r ON r.id = coalesce(p.published_revision_id, p.draft_revision_id)
          WHERE p.id = (content ->> 'pageId')::uuid))
        FROM item_revisions WHERE id = coalesce(i.published_revision_id, i.draft_revision_id)) ILIKE ${inTarget})
    ORDER BY key LIMIT ${limit + 1}`;
  return listData(work, redirectKind, query, { id: { in: rows.map(({ id }) => id) } });
}

export async function createRedirect(
  work: Work,
  input: CreateRedirect,
  choices: SaveChoices = {},
): Promise<DataResource> {
  const { path } = parseFrom(work, input.from);
  return saveRedirect(
    work,
    { path, ...parseTo(work, input.to), permanent: input.permanent ?? true },
    choices,
  );
}

export async function updateRedirect(
  work: Work,
  id: string,
  input: UpdateRedirect,
  choices: SaveChoices,
): Promise<DataResource> {
  const item = await redirectKind.findToChange(work, id, choices);
  const [current] = (await redirectKind.present(work, [item], choices)) as [DataResource & ShownRedirect];
  const { to = current.to, permanent = current.permanent } = input;
  const path = input.from === undefined ? current.from : parseFrom(work, input.from).path;
  const target =
    to === current.to && current.page !== null
      ? { pageId: current.page, url: null, urlKey: null }
      : parseTo(work, to);
  return saveRedirect(work, { path, ...target, permanent }, choices, item);
}

async function saveRedirect(
  work: Work,
  wanted: WantedRedirect,
  choices: SaveChoices,
  item?: RedirectItem,
): Promise<DataResource> {
  const ends = await chainsThrough(work, [wanted], item?.published?.key);
  const content = contentOf(
    wanted,
    ends.get(wanted) ?? wanted,
    item && redirectKind.contentOf(item, choices),
  );
  ends.delete(wanted);
  const along = await editsOfOthers(work, ends);
  return redirectKind.read(
    work,
    await redirectKind.saveOne(work, { item, content, along }, choices),
    choices,
  );
}

/** What a person makes or changes is not automatic. */
export function contentOf(
  { path, permanent }: WantedRedirect,
  { pageId, url, urlKey }: Target,
  stored?: RedirectContent,
): RedirectContent {
  const given = { path, pageId, url, urlKey, permanent };
  const isSame = stored !== undefined && isDeepStrictEqual({ ...stored, ...given }, stored);
  return isSame ? stored : { automatic: false, inPlace: false, ...given };
}

/** Points live redirects at the new ends of their chains. Each stands for the same edit as before. */
export async function editsOfOthers(
  work: Work,
  ends: ReadonlyMap<WantedRedirect, Target>,
): Promise<Edit<RedirectContent>[]> {
  const changing = new Map(
    [...ends].flatMap(([redirect, end]) =>
      redirect === end ? [] : [[pathKeyOf(redirect.path), contentOf(redirect, end)]],
    ),
  );
  const items = await redirectKind.findByKeys(work, [...changing.keys()], 'live');
  return Array.from(changing, ([key, content]) => {
    const item = items.get(key);
    return {
      item,
      content,
      origin: item?.published?.origin,
      note: 'The redirect that it led to was changed',
    };
  });
}
