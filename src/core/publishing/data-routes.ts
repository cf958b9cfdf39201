import type { z } from 'zod';
import type { Prisma } from '../../platform/database/database.js';
import { ChoicesWithoutMove, DeleteQuery, ReadChoices, SaveChoices } from '../../platform/http/fields.js';
import { type List, listOf, TextPagedQuery, toList } from '../../platform/http/paging.js';
import type { DataItem } from '../items/data-store.js';
import { withArticle } from '../items/named-items.js';
import { type AnyRoute, route } from '../work/routes.js';
import type { Work } from '../work/work.js';
import { type DataKind, schemaName } from './data-kind.js';
import { publishItem } from './single.js';

const LIVE_ON_SAVE = 'Visitors see the change at once, unless you ask for a draft.';

export const DataQuery = TextPagedQuery.extend(ReadChoices.shape);
export type DataQuery = z.infer<typeof DataQuery>;

export async function listData<Content extends object>(
  work: Work,
  kind: DataKind<Content>,
  query: DataQuery,
  where: Prisma.ItemWhereInput = {},
): Promise<List<object>> {
  const found = await kind.findAll(
    work,
    { AND: where, key: { gt: query.cursor ?? '' } },
    { take: query.limit + 1 },
  );
  const { items, next } = toList(found, query, ({ draft }) => draft.key);
  return { items: await kind.present(work, items, query), next };
}

/** Every data kind can publish a draft. One that gives its `bodies` gets the routes that edit it too. */
export function dataRoutes(kind: DataKind<object>): AnyRoute[] {
  const { entry, noun, editedBy: role, resourceSchema: answer } = kind;
  const name = answer.meta()?.id ?? schemaName(kind);
  const [one, all] = [withArticle(noun), kind.route.replace(/\/:\w+$/, '')];
  const publish = route({
    id: `publish${name}`,
    at: `POST ${kind.route}/publish`,
    summary: `Publish the draft of ${one}`,
    role,
    answer,
    ifMatch: 'optional',
    problems: [...kind.problems, 'name-taken', 'in-use', 'held-by-release', 'fix-overlaps'],
    body: ChoicesWithoutMove,
    async run(work, { reference, body }) {
      const item = await kind.findToChange(work, reference, { draft: true });
      await publishItem(work, kind.type, item, body);
      return kind.read(work, item.id);
    },
  });
  if (entry.bodies === undefined) return [publish];

  const save = async (
    work: Work,
    body: unknown,
    choices: SaveChoices,
    item?: DataItem<object>,
  ): Promise<object> => kind.read(work, await kind.saveBody(work, body as object, choices, item), choices);
  const { create, update } = entry.bodies;
  const isOwn = (verb: 'list' | 'create' | 'delete'): boolean => entry.ownRoutes?.includes(verb) ?? false;
  return [
    !isOwn('list') &&
      route({
        id: `list${name}s`,
        at: `GET ${all}`,
        summary: `List ${noun.replace(/s?$/, 's')} by name`,
        role: 'viewer',
        answer: listOf(answer),
        query: DataQuery,
        run: (work, { query }) => listData(work, kind, query),
      }),
    create &&
      route({
        id: `create${name}`,
        at: `POST ${all}`,
        summary: `Create ${one}`,
        description: LIVE_ON_SAVE,
        role,
        status: 201,
        answer,
        problems: [...kind.problems, 'name-taken', 'limit-reached', 'not-found'],
        query: ReadChoices,
        body: create,
        run: (work, { query, body }) => save(work, body, query),
      }),
    route({
      id: `read${name}`,
      at: `GET ${kind.route}`,
      summary: `Read ${one}`,
      role: 'viewer',
      answer,
      problems: ['not-found'],
      query: ReadChoices,
      run: (work, { reference, query }) => kind.read(work, reference, query),
    }),
    update &&
      route({
        id: `update${name}`,
        at: `PATCH ${kind.route}`,
        summary: `Change ${one}`,
        description: LIVE_ON_SAVE,
        role,
        answer,
        ifMatch: 'required',
        problems: [...kind.problems, 'name-taken', 'in-use', 'held-by-release'],
        query: SaveChoices,
        body: update,
        run: async (work, { reference, query, body }) =>
          save(work, body, query, await kind.findToChange(work, reference, query)),
      }),
    (create !== undefined || isOwn('create')) &&
      !isOwn('delete') &&
      route({
        id: `delete${name}`,
        at: `DELETE ${kind.route}`,
        summary: `Move ${one} to the trash`,
        role: entry.deletedBy ?? role,
        ifMatch: 'required',
        problems: ['in-use', 'held-by-release'],
        query: DeleteQuery,
        run: (work, { reference, query }) => kind.deleteOne(work, reference, query),
      }),
    publish,
  ].filter((one) => typeof one === 'object');
}
