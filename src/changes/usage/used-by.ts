import { findLayout } from '../../core/items/named-items.js';
import { isNumbered } from '../../core/items/revisions.js';
import type { LayoutRoute } from '../../core/site/application.js';
import { includesName, routesOn, templateIdsOf } from '../../core/site/routes.js';
import { themesUsing } from '../../core/templates/asset-names.js';
import { type Library, useKeyOf } from '../../core/templates/library.js';
import type { Work } from '../../core/work/work.js';
import { findPlaceholder } from '../../design/layouts/rename-placeholder.js';
import { exposedInside, foldCase } from '../../engine/index.js';
import { Prisma } from '../../platform/database/database.js';
import { type List, type Paging, toList } from '../../platform/http/paging.js';
import type { Usage } from './usage.schemas.js';

/** Who uses a subject in one library. */
interface Reach {
  /** Layouts, components and assets, each with the id of the one that it uses the subject through. */
  readonly templates: ReadonlyMap<string, string | undefined>;
  /** For a page revision `r`: the id of the template that it uses the subject through, or null. */
  readonly pageLink: Prisma.Sql;
  /** The same for a route. */
  readonly routeLink: (route: LayoutRoute) => string | undefined;
  /** The same for themes, by name. */
  readonly themes?: ReadonlyMap<string, string>;
}

/** Everything that builds on a layout, component or asset, at any remove. */
export function usersOfTemplate(work: Work, id: string, paging: Paging): Promise<List<Usage>> {
  return listUsers(work, id, paging, (library) => {
    const templates = library.withDependants([id]);
    const usable = library.usable(templates.keys());
    const themes = new Map(
      usable
        .toReversed()
        .flatMap((item) => themesUsing(work.site, [useKeyOf(item)]).map((theme) => [theme, item.id])),
    );
    const pageLink = Prisma.sql`CASE WHEN r.layout_id = ANY(${[...templates.keys()]}::uuid[]) THEN r.layout_id ELSE coalesce((
      SELECT used.id FROM component_uses JOIN unnest(
        ${usable.map((item) => item.id)}::uuid[], ${usable.map(useKeyOf)}::text[]
      ) WITH ORDINALITY AS used(id, key, rank) ON used.key = component_key
      WHERE page_revision_id = r.id ORDER BY rank LIMIT 1
    ), (${JSON.stringify(Object.fromEntries(themes))}::jsonb ->> (r.options ->> 'theme'))::uuid) END`;
    return {
      templates,
      themes,
      pageLink,
      routeLink: (route) => templateIdsOf(route, library).find((used) => templates.has(used)),
    };
  });
}

/** Everything whose content comes out in a placeholder, through any layouts that expose it again. */
export async function usersOfPlaceholder(
  work: Work,
  reference: string,
  name: string,
  paging: Paging,
): Promise<List<Usage>> {
  const layout = await findLayout(work, reference);
  const subject = findPlaceholder(layout, name);
  return listUsers(work, layout.id, paging, (library) => {
    const templates = new Map<string, string | undefined>([[layout.id, undefined]]);
    const placeholderIds = new Set([subject.id]);
    // Parents come before their children, so each child finds its parent's placeholders already listed.
    for (const id of library.withDependants([layout.id]).keys()) {
      const child = library.layouts.get(id);
      if (child === undefined || id === layout.id) continue;
      for (const content of child.revision.contents.filter((filled) => placeholderIds.has(filled.id))) {
        templates.set(id, child.revision.parentId ?? undefined);
        const { keys, numbered } = exposedInside(child.compiled(), content.key);
        const exposed = child.placeholders.filter(
          (one) => keys.has(one.key) || (numbered && isNumbered(one, child.revision)),
        );
        for (const placeholder of exposed) placeholderIds.add(placeholder.id);
      }
    }
    const pageLink = Prisma.sql`(
      SELECT r.layout_id FROM page_contents c JOIN placeholders ON placeholders.id = c.placeholder_id
      WHERE c.revision_id = r.id AND c.placeholder_id = ANY(${[...placeholderIds]}::uuid[])
        AND placeholders.layout_id = r.layout_id LIMIT 1)`;
    const routeLink = (route: LayoutRoute): string | undefined => {
      const own = library.layout(route.layout);
      const fills = own?.placeholders.some(
        (one) => placeholderIds.has(one.id) && includesName(route.placeholders, one.name),
      );
      return fills === true ? own?.id : undefined;
    };
    return { templates, pageLink, routeLink };
  });
}

interface Row {
  readonly key: string;
  readonly type: Usage['type'];
  readonly id: string;
  readonly name: string;
  readonly liveLink: string | null;
  readonly draftLink: string | null;
}

/** Layouts, components, assets and themes by name, then routes and pages by path. Their keys begin with "!", "#" and "/". */
async function listUsers(
  work: Work,
  subjectId: string,
  paging: Paging,
  reachIn: (library: Library) => Reach,
): Promise<List<Usage>> {
  const { live, drafts } = await work.design();
  const [inLive, inDrafts] = [reachIn(live), reachIn(drafts)];
  const { cursor = '', limit } = paging;

  const templates = [...new Set([...inLive.templates.keys(), ...inDrafts.templates.keys()])]
    .filter((id) => id !== subjectId)
    .map((id): Row => {
      const [name, type] = [drafts.nameOf(id), drafts.item(id)?.type ?? 'component'] as const;
      const [liveLink = null, draftLink = null] = [inLive.templates.get(id), inDrafts.templates.get(id)];
      return { key: `!${foldCase(name)} ${type}`, type, id, name, liveLink, draftLink };
    });
  const themes = Object.keys(work.site.themes).flatMap((name): Row[] => {
    const [liveLink = null, draftLink = null] = [inLive.themes?.get(name), inDrafts.themes?.get(name)];
    if (liveLink === null && draftLink === null) return [];
    return [{ key: `!${foldCase(name)} theme ${name}`, type: 'theme', id: name, name, liveLink, draftLink }];
  });
  const routes = routesOn(work.application, live).flatMap((route): Row[] => {
    const [liveLink = null, draftLink = null] = [inLive.routeLink(route), inDrafts.routeLink(route)];
    if (liveLink === null && draftLink === null) return [];
    const { name: id, path: name } = route;
    return [{ key: `#${name} ${id}`, type: 'route', id, name, liveLink, draftLink }];
  });
  const inMemory = [...templates, ...themes, ...routes]
    .filter(({ key }) => key > cursor)
    .sort((a, b) => (a.key < b.key ? -1 : 1));
  const pages = await work.db.$queryRaw<Row[]>`
    SELECT * FROM (
      SELECT draft_path_key AS key, 'page' AS type, p.id, (SELECT path FROM page_revisions WHERE id = draft_revision_id) AS name,
        (SELECT ${inLive.pageLink} FROM page_revisions r WHERE r.id = published_revision_id) AS "liveLink",
        (SELECT ${inDrafts.pageLink} FROM page_revisions r WHERE r.id = draft_revision_id) AS "draftLink"
      FROM pages p WHERE site_id = ${work.site.id}::uuid AND draft_path_key > ${cursor}
    ) pages WHERE coalesce("liveLink", "draftLink") IS NOT NULL ORDER BY key LIMIT ${limit + 1}`;

  return toList(
    [...inMemory, ...pages],
    paging,
    ({ key }) => key,
    ({ type, id, name, liveLink, draftLink }) => {
      const { templates: links } = draftLink === null ? inLive : inDrafts;
      const via = [];
      for (
        let link = draftLink ?? liveLink ?? undefined;
        link !== undefined && link !== subjectId;
        link = links.get(link)
      ) {
        via.push(drafts.nameOf(link));
      }
      return { type, id, name, via, live: liveLink !== null, draft: draftLink !== null };
    },
  );
}
