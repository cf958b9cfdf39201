/** Pages, which no folder holds but a copy carries. They go by path, and name forms by name. */
import { linkedPageIds, settleLinks } from '../../../content/pages/page-links.js';
import { parsePath, patternBelow, publicPathsOf } from '../../../content/pages/page-paths.js';
import { createPage, replaceDraft } from '../../../content/pages/page.operations.js';
import { CreatePage } from '../../../content/pages/page.schemas.js';
import { checkOnlyOneIn, setTranslationOf } from '../../../content/pages/translation-groups.js';
import { mapBlocks } from '../../../core/blocks/blocks.js';
import { loadPageRevisions } from '../../../core/items/revision-store.js';
import type { PageRevision } from '../../../core/items/revisions.js';
import { findPage } from '../../../core/pages/page-store.js';
import { loaded } from '../../../core/templates/design.js';
import type { Work } from '../../../core/work/work.js';
import { foldCase } from '../../../engine/index.js';
import { notFound, Problem } from '../../../platform/http/problem.js';
import { parseInput } from '../../../platform/http/validation.js';
import type { Change } from './push.schemas.js';
import type { Holding, Shelf, State } from './shelf.js';

const COPIED = 'Copied from another site';

export function pageShelf(work: Work): Shelf {
  return {
    find: (keys = []) => findPages(work, keys),
    async save(change) {
      const id = await reservePage(work, change);
      const forms = new Map((await formsOf(work)).map((form) => [form.key, form.id]));
      const content = withForms({ ...change.content, path: change.name }, (name) =>
        forms.get(foldCase(name)),
      );
      await replaceDraft(work, id, parseInput(CreatePage, content), COPIED);
      return [{ type: 'page', id, revisionId: (await findPage(work, id)).draft.id }];
    },
  };
}

/** Makes a blank draft of a new page, so that links, menus and forms of the same push are bound to it. Returns its id. */
export async function reservePage(work: Work, { name: path, content }: Change): Promise<string> {
  if (content === null) throw Problem.of('invalid-request', `A push cannot delete the page "${path}".`);
  const [known] = await findPages(work, [parsePath(path).key]);
  const { title, layout } = { ...content } as Partial<CreatePage>;
  return known?.item.id ?? (await createPage(work, parseInput(CreatePage, { path, title, layout }))).id;
}

/** For each of these pages that has live translations, the path keys of them all. */
export async function translationsOf({ db, site }: Work, keys: string[]): Promise<string[][]> {
  const groups = await db.$queryRaw<{ keys: string[] }[]>`
    SELECT array_agg(live_path_key) AS keys FROM pages WHERE live_path_key IS NOT NULL AND translation_group IN (
      SELECT translation_group FROM pages WHERE site_id = ${site.id}::uuid AND live_path_key = ANY(${keys}::text[]))
    GROUP BY translation_group HAVING count(*) > 1`;
  return groups.map((group) => group.keys);
}

/** Joins new pages to their translations. Those that the site had already stay as they are. */
export async function joinTranslations(
  work: Work,
  paths: readonly string[],
  isNew: (page: Holding) => boolean,
): Promise<void> {
  const pages = await findPages(
    work,
    paths.map((path) => parsePath(path, 'translations').key),
  );
  const first = pages.find((page) => !isNew(page)) ?? pages[0];
  for (const { item } of pages.filter((page) => page !== first && isNew(page))) {
    await setTranslationOf(work, item.id, first?.item.id ?? null);
    await checkOnlyOneIn(work, item.id, (await findPage(work, item.id)).draft.locale);
  }
}

/** The path keys of the live pages at these paths, and `below` them. */
export async function livePagesAt(
  { db, site }: Work,
  paths: readonly string[],
  below: boolean,
): Promise<string[]> {
  const keys: string[] = [];
  for (const { key, path } of paths.map((one) => parsePath(one, 'pages'))) {
    const OR = [{ livePathKey: key }, ...(below ? [{ livePathKey: { startsWith: patternBelow(key) } }] : [])];
    const pages = await db.page.findMany({ where: { siteId: site.id, OR }, select: { livePathKey: true } });
    if (pages.length === 0) throw notFound('live page', path).with({ field: 'pages' });
    for (const { livePathKey } of pages) keys.push(livePathKey ?? '');
  }
  return keys;
}

async function findPages(work: Work, [...keys]: readonly string[]): Promise<Holding[]> {
  const { db, site } = work;
  const OR = [{ livePathKey: { in: keys } }, { draftPathKey: { in: keys } }];
  const pages = await db.page.findMany({ where: { siteId: site.id, OR } });
  const revisions = await loadPageRevisions(
    db,
    pages.flatMap((page) => [page.draftRevisionId ?? [], page.publishedRevisionId ?? []].flat()),
  );
  const stateOf = (revision: PageRevision): State => ({
    revision: revision.number,
    isCopy: revision.note === COPIED,
    content: () => contentOf(work, revision),
  });
  const wanted = new Set(keys);
  return pages.map(({ id, version, draftRevisionId, publishedRevisionId, livePathKey }) => {
    const [draft, live] = [
      loaded(revisions, draftRevisionId ?? ''),
      revisions.get(publishedRevisionId ?? ''),
    ];
    return {
      type: 'page',
      name: (live !== undefined && wanted.has(livePathKey ?? '') ? live : draft).path,
      item: { id, version },
      itemIds: [id],
      liveRevisionIds: live === undefined ? [] : [live.id],
      live: live && stateOf(live),
      draft: draft === live ? undefined : { ...stateOf(draft), by: draft.createdBy, at: draft.createdAt },
    };
  });
}

/** The body of a save that makes the same page. Links lead where visitors find their pages, and unplaced content stays behind. */
async function contentOf(work: Work, revision: PageRevision): Promise<object> {
  const { path, title, description, locale, layoutId, codeBehind, options, details, fields } = revision;
  const { live, drafts } = await work.design();
  const paths = await publicPathsOf(work, linkedPageIds(revision.contents));
  const layout = live.layouts.get(layoutId) ?? drafts.layouts.get(layoutId);
  const placed = revision.contents.flatMap(({ placeholderId, blocks }) => {
    const name = layout?.placeholderById(placeholderId)?.name;
    const settled = mapBlocks(blocks, (block) =>
      settleLinks(block, live, work.basePath, (id) => paths.get(id)),
    );
    return name === undefined ? [] : [[name, settled] as const];
  });
  const forms = new Map((await formsOf(work)).map(({ id, name }) => [id, name]));
  const heading = { path, title, description, locale, layout: drafts.nameOf(layoutId), codeBehind };
  const contents = Object.fromEntries(placed);
  return withForms({ ...heading, options, ...details, fields, contents }, (id) => forms.get(id));
}

/** Those in the trash too, which have no key. */
function formsOf({ db, site }: Work): Promise<{ id: string; name: string; key: string | null }[]> {
  return db.item.findMany({ where: { siteId: site.id, type: 'form' } });
}

function withForms(content: object, replace: (form: string) => string | undefined): object {
  return JSON.parse(JSON.stringify(content), (_, value: { type?: unknown; form?: unknown } | null) =>
    value?.type === 'form' && typeof value.form === 'string'
      ? { ...value, form: replace(value.form) ?? value.form }
      : value,
  ) as object;
}
