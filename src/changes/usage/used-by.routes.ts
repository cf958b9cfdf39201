import type { z } from 'zod';
import { mediaSubject } from '../../content/media/media.kind.js';
import { readMedia } from '../../content/media/media.views.js';
import type { DataItem } from '../../core/items/data-store.js';
import { type Kind, schemaName } from '../../core/items/kind.js';
import { findLayout } from '../../core/items/named-items.js';
import { isNumbered } from '../../core/items/revisions.js';
import { declaredFields } from '../../core/pages/page-details.js';
import { findPage } from '../../core/pages/page-store.js';
import { redirectsTo } from '../../core/publishing/old-addresses.js';
import {
  findDependants,
  referencesReaching,
  type State,
  type Subject,
  toUsage,
  type Usage,
} from '../../core/references/dependants.js';
import { completeBeforeReading } from '../../core/references/index-revisions.js';
import { placeholderReference, type Reference, targetOf } from '../../core/references/references.js';
import { pathKeyOf } from '../../core/site/paths.js';
import { NAMED_TYPES } from '../../core/templates/design.js';
import type { Library } from '../../core/templates/library.js';
import { type AnyRoute, route } from '../../core/work/routes.js';
import type { Work } from '../../core/work/work.js';
import { findPlaceholder } from '../../design/layouts/rename-placeholder.js';
import { ANY_NAME, exposedInside } from '../../engine/index.js';
import { type List, type Paging, TextPagedQuery, toList } from '../../platform/http/paging.js';
import { notFound } from '../../platform/http/problem.js';
import { KINDS } from '../kinds.js';
import { DirectUsageList, UsageList } from './usage.schemas.js';

type SubjectOf = (work: Work, reference: string, part: string) => Subject | Promise<Subject>;

/** Its list differs from those of other kinds, in that waiting releases are among the users. */
const MEDIA = { noun: 'media', route: 'media/:id' };

export const USED_BY_ROUTES = [
  ...KINDS.filter(({ route }) => route !== MEDIA.route).map((kind) =>
    NAMED_TYPES.some((type) => type === kind.type)
      ? usedBy(kind, UsageList, async (work, { reference, query }) =>
          usersOfTemplate(work, (await kind.find(work, reference)).id, query),
        )
      : directlyUsedBy(
          kind,
          kind.type === 'page' ? pageSubject : (work, reference) => dataSubject(work, kind, reference),
        ),
  ),
  usedBy(
    { noun: 'placeholder', route: 'layouts/:name/placeholders/:placeholder' },
    UsageList,
    (work, { reference, part, query }) => usersOfPlaceholder(work, reference, part, query),
  ),
  directlyUsedBy(MEDIA, async (work, id) => mediaSubject(await readMedia(work, id))),
  directlyUsedBy({ noun: 'setting', route: 'site-settings/site/values/:name' }, ({ site }, name) =>
    valueSubject('setting', name, Object.hasOwn(site.settings, name)),
  ),
  directlyUsedBy({ noun: 'field', route: 'layouts/:name/fields/:field' }, async (work, layout, name) => {
    const [{ id }, { drafts, live }] = [await findLayout(work, layout), await work.design()];
    const names = [drafts, live].flatMap((library) => declaredFields(library, id)).map((field) => field.name);
    return valueSubject('field', name, names.includes(name));
  }),
];

/** Others know it by its id, or as its kind says. */
async function dataSubject(work: Work, kind: Kind, reference: string): Promise<Subject> {
  const { id, draft, published = draft } = (await kind.find(work, reference)) as DataItem<object>;
  const names = [draft, published].flatMap(({ content }) => kind.knownAs?.(content) ?? []);
  return { id, references: [{ type: 'id', key: id }, ...names] };
}

/** A link leads to a page by its id, by either of its paths, or by way of a redirect. */
async function pageSubject(work: Work, reference: string): Promise<Subject> {
  const { id, draft, published = draft } = await findPage(work, reference);
  const keys = new Set(await redirectsTo(work, 'pageId', [id]));
  // A redirect rests while a live page has its path.
  const where = { siteId: work.site.id, livePathKey: { in: [...keys] } };
  for (const { livePathKey } of await work.db.page.findMany({ where })) keys.delete(livePathKey ?? '');
  const paths = [pathKeyOf(draft.path), pathKeyOf(published.path), ...keys];
  return {
    id,
    references: [{ type: 'page', key: id }, ...paths.map((key): Reference => ({ type: 'path', key }))],
  };
}

/** A template that takes all the settings or fields as one value may read any of them. */
function valueSubject(type: 'setting' | 'field', name: string, exists: boolean): Subject {
  if (!exists) throw notFound(type, name);
  return { references: [name, ANY_NAME].map((key) => ({ type, key })) };
}

function directlyUsedBy(used: Pick<Kind, 'noun' | 'route'>, subjectOf: SubjectOf): AnyRoute {
  return usedBy(used, DirectUsageList, async (work, { reference, part, query }) =>
    directUsers(work, await subjectOf(work, reference, part), query),
  );
}

function usedBy(
  used: Pick<Kind, 'noun' | 'route'>,
  answer: z.ZodType,
  run: (work: Work, input: { reference: string; part: string; query: Paging }) => Promise<List<Usage>>,
): AnyRoute {
  return route({
    id: `list${schemaName(used)}Users`,
    at: `GET ${used.route}/used-by`,
    summary: `List what uses the ${used.noun}${answer === UsageList ? ', at any remove' : ''}`,
    role: 'viewer',
    answer,
    problems: ['not-found'],
    query: TextPagedQuery,
    async handle({ workspace, call, ...input }) {
      await completeBeforeReading(workspace, call);
      return workspace.read(call, (work) => run(work, input));
    },
  });
}

/** How the subject is reached in one library. */
interface Reach {
  /** The layouts, components and assets that use it, each with the id of the one that it does so through. */
  readonly through: ReadonlyMap<string, string | undefined>;
  /** What leads to the subject, nearest first, each with the id of the item that it leads to. */
  readonly ways: ReadonlyMap<Reference, string>;
}

async function directUsers(work: Work, subject: Subject, paging: Paging): Promise<List<Usage>> {
  return toList(await findDependants(work, subject, paging), paging, 'key', (user) => toUsage(user));
}

/** Everything that builds on a layout, component or asset, at any remove. */
function usersOfTemplate(work: Work, id: string, paging: Paging): Promise<List<Usage>> {
  return usersAtAnyRemove(work, id, paging, (library) => {
    const through = library.withDependants([id]);
    return { through, ways: referencesReaching(work.site, library, through.keys()) };
  });
}

/** Everything whose content comes out in a placeholder, through any layouts that expose it again. */
async function usersOfPlaceholder(
  work: Work,
  reference: string,
  name: string,
  paging: Paging,
): Promise<List<Usage>> {
  const layout = await findLayout(work, reference);
  const subject = findPlaceholder(layout, name);
  return usersAtAnyRemove(work, layout.id, paging, (library) => {
    const through = library.withDependants([layout.id]);
    const owners = new Map([[subject.id, layout.id]]);
    // Parents come before their children, so each child finds its parent's placeholders already listed.
    for (const child of [...through.keys()].flatMap((id) => library.layouts.get(id) ?? [])) {
      for (const content of child.revision.contents.filter((filled) => owners.has(filled.id))) {
        const { keys, numbered } = exposedInside(child.compiled(), content.key);
        for (const one of child.placeholders)
          if (keys.has(one.key) || (numbered && isNumbered(one, child.revision)))
            owners.set(one.id, child.id);
      }
    }
    const ways = new Map(Array.from(owners, ([id, ownerId]) => [placeholderReference(ownerId, id), ownerId]));
    return { through, ways };
  });
}

async function usersAtAnyRemove(
  work: Work,
  id: string,
  paging: Paging,
  reachIn: (library: Library) => Reach,
): Promise<List<Usage>> {
  const { live, drafts } = await work.design();
  const [inLive, inDrafts] = [reachIn(live), reachIn(drafts)];
  const reachOf = (state: State): Reach => (state === 'live' ? inLive : inDrafts);
  const users = await findDependants(
    work,
    { id, references: (state) => [...reachOf(state).ways.keys()] },
    paging,
  );
  return toList(users, paging, 'key', (user) => {
    const state = (['draft', 'live'] as const).find((one) => one in user.targets) ?? 'scheduled';
    const { through, ways } = reachOf(state);
    const via = [];
    let next = [...ways].find(([way]) => user.targets[state]?.includes(targetOf(way)))?.[1];
    for (; next !== undefined && next !== id; next = through.get(next)) via.push(drafts.nameOf(next));
    return toUsage(user, via);
  });
}
