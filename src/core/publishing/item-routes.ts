/** The routes that are alike for every kind of item, and what the rest of a kind's routes have in common. */
import { z } from 'zod';
import type { Prisma } from '../../platform/database/database.js';
import {
  ChoicesWithoutMove,
  DeleteQuery,
  LinkChoice,
  PublishChoices,
  ReadChoices,
  SaveChoices,
} from '../../platform/http/fields.js';
import type { DeclaredProblem } from '../../platform/http/operation.js';
import { type List, listOf, TextPagedQuery, toList } from '../../platform/http/paging.js';
import type { DataItem } from '../items/data-store.js';
import { type Kind, schemaName } from '../items/kind.js';
import { withArticle } from '../items/named-items.js';
import type { AnyRoute, RouteAction, RouteSpec } from '../work/routes.js';
import type { Work } from '../work/work.js';
import type { DataKind } from './data-kind.js';
import { publishItem, unpublishItem } from './single.js';

const LIVE_ON_SAVE = 'Visitors see the change at once, unless you ask for a draft.';
const HOLD_PROBLEMS = ['held-by-release', 'fix-overlaps'] as const;

/** Each verb's name, address and answer. `problems` are those that any kind can meet, to which the kind's own are added. */
function conventionsOf(kind: Kind): Record<Verb, RouteSpec> {
  const { noun, route: path, editedBy: role, resourceSchema: answer, problems: own } = kind;
  const [name, one, all] = [
    answer.meta()?.id ?? schemaName(kind),
    withArticle(noun),
    path.replace(/\/:\w+$/, ''),
  ];
  const saving = { role, answer, description: kind.isLiveOnSave === true ? LIVE_ON_SAVE : undefined };
  const acting = (verb: string, summary: string, problems: readonly DeclaredProblem[]): RouteSpec => ({
    id: verb + name,
    at: `POST ${path}/${verb}`,
    ...{ summary, role, answer, ifMatch: 'optional', problems },
  });
  return {
    list: {
      id: `list${name}s`,
      at: `GET ${all}`,
      summary: `List ${noun.replace(/s?$/, 's')}`,
      role: 'viewer',
      answer: listOf(answer),
    },
    create: {
      id: `create${name}`,
      at: `POST ${all}`,
      summary: `Create ${one}`,
      ...saving,
      status: 201,
      problems: own,
    },
    read: {
      id: `read${name}`,
      at: `GET ${path}`,
      summary: `Read ${one}`,
      role: 'viewer',
      answer,
      problems: ['not-found'],
    },
    update: {
      id: `update${name}`,
      at: `PATCH ${path}`,
      summary: `Change ${one}`,
      ...saving,
      ifMatch: 'required',
      problems: [...own, ...HOLD_PROBLEMS, 'in-use'],
    },
    delete: {
      id: `delete${name}`,
      at: `DELETE ${path}`,
      summary: `Move ${one} to the trash`,
      role: kind.deletedBy ?? role,
      ifMatch: 'required',
      problems: ['in-use', 'held-by-release'],
    },
    duplicate: { ...acting('duplicate', `Copy the draft of ${one}`, own), status: 201 },
    publish: acting('publish', `Publish the draft of ${one}`, [...own, ...HOLD_PROBLEMS, 'in-use']),
    unpublish: acting('unpublish', `Take ${one} off the site`, ['in-use']),
  };
}

type Verb = 'list' | 'create' | 'read' | 'update' | 'delete' | 'duplicate' | 'publish' | 'unpublish';

/** One of the usual routes. `given` says what it takes and does, and wherever it departs from the usual. */
export function itemRoute<QueryFields, BodyFields>(
  kind: Kind,
  verb: Verb,
  given: Partial<RouteSpec<QueryFields, BodyFields>> & RouteAction<QueryFields, BodyFields>,
): AnyRoute {
  const usual = conventionsOf(kind)[verb];
  return { ...usual, ...given, problems: [...(usual.problems ?? []), ...(given.problems ?? [])] };
}

/** Those that need nothing but what every kind can do. */
export function commonRoutes(kind: Kind): Record<'read' | 'delete' | 'publish' | 'unpublish', AnyRoute> {
  return {
    read: itemRoute(kind, 'read', {
      query: kind.isLiveOnSave === true ? ReadChoices : undefined,
      run: (work, { reference, query }) => kind.read(work, reference, query),
    }),
    delete: itemRoute(kind, 'delete', {
      query: kind.type === 'page' ? DeleteQuery.extend(LinkChoice.shape) : DeleteQuery,
      run: (work, { reference, query }) => kind.delete(work, reference, query),
    }),
    publish: itemRoute(kind, 'publish', {
      body: kind.type === 'layout' ? PublishChoices : ChoicesWithoutMove,
      async run(work, { reference, body }) {
        const item = await kind.findToChange(work, reference, { draft: true });
        await publishItem(work, kind.type, item, body);
        return kind.read(work, item.id);
      },
    }),
    unpublish: itemRoute(kind, 'unpublish', {
      query: kind.type === 'page' ? LinkChoice : undefined,
      async run(work, { reference, query }) {
        await unpublishItem(work, kind.type, await kind.findToChange(work, reference), query);
        return kind.read(work, reference);
      },
    }),
  };
}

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

/** All the routes that follow from a data kind's entry. */
export function dataRoutes(kind: DataKind<object>): AnyRoute[] {
  const { bodies: { create, update } = {}, without = [] } = kind.entry;
  const common = commonRoutes(kind);
  const save = async (
    work: Work,
    body: object,
    choices: SaveChoices,
    item?: DataItem<object>,
  ): Promise<object> => kind.read(work, await kind.saveBody(work, body, choices, item), choices);
  return [
    !without.includes('list') &&
      itemRoute(kind, 'list', { query: DataQuery, run: (work, { query }) => listData(work, kind, query) }),
    create &&
      itemRoute(kind, 'create', {
        problems: ['limit-reached', 'not-found'],
        query: ReadChoices,
        body: create,
        run: (work, { query, body }) => save(work, body, query),
      }),
    common.read,
    update &&
      itemRoute(kind, 'update', {
        query: SaveChoices,
        body: update,
        run: async (work, { reference, query, body }) =>
          save(work, body, query, await kind.findToChange(work, reference, query)),
      }),
    !without.includes('delete') && common.delete,
    common.publish,
  ].filter((one) => typeof one === 'object');
}
