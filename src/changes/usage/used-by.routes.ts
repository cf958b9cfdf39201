import type { z } from 'zod';
import { mediaSubject } from '../../content/media/media.kind.js';
import { readMedia } from '../../content/media/media.views.js';
import type { DataItem } from '../../core/items/data-store.js';
import type { Kind } from '../../core/items/kind.js';
import { findLayout } from '../../core/items/named-items.js';
import { declaredFields } from '../../core/pages/page-details.js';
import { findPage } from '../../core/pages/page-store.js';
import { schemaName } from '../../core/publishing/data-kind.js';
import { redirectsTo } from '../../core/publishing/old-addresses.js';
import type { Subject, Usage } from '../../core/references/dependants.js';
import { completeBeforeReading } from '../../core/references/index-revisions.js';
import type { Reference } from '../../core/references/references.js';
import { pathKeyOf } from '../../core/site/paths.js';
import { NAMED_TYPES } from '../../core/templates/design.js';
import { type AnyRoute, route } from '../../core/work/routes.js';
import type { Work } from '../../core/work/work.js';
import { ANY_NAME } from '../../engine/index.js';
import { type List, type Paging, TextPagedQuery } from '../../platform/http/paging.js';
import { notFound } from '../../platform/http/problem.js';
import { KINDS } from '../kinds.js';
import { DirectUsageList, UsageList } from './usage.schemas.js';
import { directUsers, usersOfPlaceholder, usersOfTemplate } from './used-by.js';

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
    before: completeBeforeReading,
    run,
  });
}
