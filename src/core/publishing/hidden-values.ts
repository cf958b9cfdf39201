/** A name that is changed in a declaration alone drops one property and adds another, which hides what editors wrote. */
import { foldCase } from '../../engine/index.js';
import { Prisma } from '../../platform/database/database.js';
import { Problem } from '../../platform/http/problem.js';
import { PAGES_NOW_AND_SCHEDULED } from '../items/scheduled.js';
import { declaredFields } from '../pages/page-details.js';
import { pointsAt } from '../references/points-at.js';
import type { Library, LibraryComponent, LibraryLayout } from '../templates/library.js';
import { type PropertyRename, suggestPropertyRenames } from '../templates/rename-suggestions.js';
import type { Work } from '../work/work.js';

/** Refuses a release that seems to rename something for which pages have values, unless `accepts` is true of each page. */
export async function checkNoValuesHidden(
  work: Work,
  before: Library,
  accepts: (content: { pageId: string; layoutId: string }) => boolean,
): Promise<void> {
  const { live } = await work.design();
  const hidden = [];
  for (const item of [...live.components.values(), ...live.layouts.values()]) {
    const { type, id, name, revision } = item;
    const old = before.components.get(id) ?? before.layouts.get(id);
    if (old === undefined || old.revision.id === revision.id) continue;
    for (const rename of suggestPropertyRenames(declaredBy(old), declaredBy(item))) {
      const pageCount = (await pagesWithValue(work, item, rename)).filter(
        (pageId) => !accepts({ pageId, layoutId: id }),
      ).length;
      if (pageCount > 0) hidden.push({ type, id, name, ...rename, pageCount });
    }
  }
  const [first] = hidden;
  if (first === undefined) return;

  const { type, name, from, option, to, pageCount } = first;
  const route = `${type}s/${name}/${type === 'layout' ? 'fields' : 'properties'}/${from}/rename`;
  const detail =
    `The ${type} "${name}" drops "${option ?? from}" and adds "${to}", so what editors wrote on ${pageCount} ` +
    `${pageCount === 1 ? 'page' : 'pages'} would not be shown. If that is a rename, carry the values first with POST /api/${route} ` +
    `and ${JSON.stringify({ option, to })}. Otherwise send "allowUnplaced": true to keep them out of view.`;
  throw Problem.of('content-would-be-unplaced', detail, {
    unplaced: [],
    pageCount,
    routes: [],
    suggestedRenames: [],
    hidden,
  });
}

function declaredBy(item: LibraryComponent | LibraryLayout): LibraryComponent['properties'] {
  return item.type === 'component' ? item.properties : item.revision.fields;
}

async function pagesWithValue(
  work: Work,
  item: LibraryComponent | LibraryLayout,
  { from, option }: PropertyRename,
): Promise<string[]> {
  const names = from.split('.');
  const filter = option === undefined ? '' : ` ? (@ == ${JSON.stringify(option)})`;
  const path = `$.${names.map((name) => JSON.stringify(name)).join('.')}${filter}`;
  const pages = Prisma.sql`${PAGES_NOW_AND_SCHEDULED}
      AND p.site_id = ${work.site.id}::uuid AND p.deleted_at IS NULL`;
  if (item.type === 'component') {
    const key = foldCase(item.name);
    const blocks = await work.db.$queryRaw<{ id: string; name: string }[]>`
      SELECT DISTINCT p.id, block ->> 'name' AS name FROM ${pages}
      JOIN page_contents ON revision_id = r.id, jsonb_array_elements(blocks) AS block
      WHERE ${pointsAt('r.id', [{ type: 'component', key }])} AND jsonb_path_exists(block -> 'properties', ${path}::jsonpath)`;
    return [...new Set(blocks.flatMap(({ id, name }) => (foldCase(name) === key ? id : [])))];
  }
  // Another layout of a page's chain may declare a field of that name too.
  const { live } = await work.design();
  const layoutIds = [...live.withDependants([item.id]).keys()].filter((id) =>
    declaredFields(live, id).every(
      (field) => field.name !== names[0] || item.revision.fields.includes(field),
    ),
  );
  const rows = await work.db.$queryRaw<{ id: string }[]>`
    SELECT DISTINCT p.id FROM ${pages}
    WHERE r.layout_id = ANY(${layoutIds}::uuid[]) AND jsonb_path_exists(r.fields, ${path}::jsonpath)`;
  return rows.map(({ id }) => id);
}
