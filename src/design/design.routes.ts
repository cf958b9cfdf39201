import { withArticle } from '../core/items/named-items.js';
import { schemaName } from '../core/publishing/data-kind.js';
import { deleteItem, publishItem, unpublishItem } from '../core/publishing/single.js';
import { renameProperty } from '../core/renames/rename-property.js';
import type { NamedType } from '../core/templates/design.js';
import { type AnyRoute, route } from '../core/work/routes.js';
import {
  ChoicesWithoutMove,
  CopyName,
  DeleteQuery,
  NamedQuery,
  PublishChoices,
} from '../platform/http/fields.js';
import { RenameProperty } from '../platform/http/properties.js';
import type { componentKind } from './components/component.kind.js';
import type { DesignKind } from './design-kind.js';
import { layoutKind, layoutTree } from './layouts/layout.kind.js';
import { Layout, LayoutTree, RenamePlaceholder } from './layouts/layout.schemas.js';
import { findPlaceholder, renamePlaceholder } from './layouts/rename-placeholder.js';

const PUBLISH_PROBLEMS = [
  'not-published',
  'would-break-layouts',
  'content-would-be-unplaced',
  'held-by-release',
  'fix-overlaps',
  'template',
] as const;

/** The routes that layouts, components and assets all have. */
export function designRoutes<Type extends NamedType, Changes>(kind: DesignKind<Type, Changes>): AnyRoute[] {
  const [{ type }, { schemas }] = [kind, kind.entry];
  const [noun, one, answer, role] = [
    schemaName(kind),
    withArticle(type),
    schemas.resource,
    'designer' as const,
  ];
  const sourceProblems = type === 'asset' ? [] : (['template'] as const);
  const publishProblems = [...PUBLISH_PROBLEMS, ...(type === 'layout' ? (['invalid-move'] as const) : [])];
  return [
    route({
      id: `list${noun}s`,
      at: `GET ${type}s`,
      summary: `List ${type}s by name`,
      role: 'viewer',
      answer: schemas.list,
      problems: type === 'layout' ? ['not-found'] : [],
      query: schemas.query ?? NamedQuery,
      run: (work, { query }) => kind.list(work, query),
    }),
    route({
      id: `create${noun}`,
      at: `POST ${type}s`,
      summary: `Create ${one}`,
      role,
      status: 201,
      answer,
      problems: ['name-taken', 'not-published', ...sourceProblems],
      body: schemas.create,
      run: (work, { body }) => kind.create(work, body),
    }),
    route({
      id: `read${noun}`,
      at: `GET ${type}s/:name`,
      summary: `Read ${one}'s draft, by name or id`,
      role: 'viewer',
      answer,
      problems: ['not-found'],
      run: (work, { reference }) => kind.read(work, reference),
    }),
    route({
      id: `update${noun}`,
      at: `PATCH ${type}s/:name`,
      summary: `Save a new draft of ${one}`,
      role,
      answer,
      ifMatch: 'required',
      problems: ['name-taken', 'in-use', ...publishProblems],
      body: schemas.update,
      run: (work, { reference, body }) => kind.update(work, reference, body),
    }),
    route({
      id: `delete${noun}`,
      at: `DELETE ${type}s/:name`,
      summary: `Delete ${one} that nothing uses`,
      role,
      ifMatch: 'required',
      problems: ['in-use', 'held-by-release'],
      query: DeleteQuery,
      run: async (work, { reference, query }) =>
        deleteItem(work, type, await kind.findToChange(work, reference), query),
    }),
    route({
      id: `duplicate${noun}`,
      at: `POST ${type}s/:name/duplicate`,
      summary: `Copy ${one}'s draft`,
      role,
      status: 201,
      answer,
      ifMatch: 'optional',
      problems: ['name-taken', ...sourceProblems],
      body: schemas.copy ?? CopyName,
      run: (work, { reference, body }) => kind.duplicate(work, reference, body.name),
    }),
    route({
      id: `publish${noun}`,
      at: `POST ${type}s/:name/publish`,
      summary: `Publish ${one}'s draft`,
      role,
      answer,
      ifMatch: 'optional',
      problems: publishProblems,
      body: type === 'layout' ? PublishChoices : ChoicesWithoutMove,
      async run(work, { reference, body }) {
        await publishItem(work, type, await kind.findToChange(work, reference), body);
        return kind.read(work, reference);
      },
    }),
    route({
      id: `unpublish${noun}`,
      at: `POST ${type}s/:name/unpublish`,
      summary: `Unpublish ${one} that nothing live uses`,
      role,
      answer,
      ifMatch: 'optional',
      problems: ['in-use'],
      async run(work, { reference }) {
        await unpublishItem(work, type, await kind.findToChange(work, reference));
        return kind.read(work, reference);
      },
    }),
  ];
}

export const LAYOUT_ROUTES = [
  route({
    id: 'readLayoutTree',
    at: 'GET layout-tree',
    summary: 'Read the inheritance tree, with page counts',
    role: 'viewer',
    answer: LayoutTree,
    run: layoutTree,
  }),
  route({
    id: 'renamePlaceholder',
    at: 'POST layouts/:name/placeholders/:placeholder/rename',
    summary: 'Rename a placeholder everywhere',
    description:
      'Changes the layout and its children, drafts and live versions alike. No draft is published, and pages serve the same HTML.',
    role: 'designer',
    answer: Layout,
    ifMatch: 'optional',
    problems: ['name-taken', 'in-use', 'invalid-rename', 'template'],
    body: RenamePlaceholder,
    async run(work, { reference, part, body }) {
      const layout = await layoutKind.findToChange(work, reference);
      await renamePlaceholder(work, layout, findPlaceholder(layout, part), body.to);
      return layoutKind.read(work, layout.id);
    },
  }),
];

/** A layout's fields are to it what a component's properties are. */
export function renamePropertyRoute(
  kind: typeof layoutKind | typeof componentKind,
  noun: 'field' | 'property',
): AnyRoute {
  return route({
    id: `rename${schemaName({ noun })}`,
    at: `POST ${kind.route}/${noun === 'field' ? 'fields' : 'properties'}/:${noun}/rename`,
    summary: `Rename a ${noun}, or one of its options, everywhere`,
    description:
      'Pages keep their values and templates follow, drafts and live versions alike. No draft is published.',
    role: 'designer',
    answer: kind.resourceSchema,
    ifMatch: 'optional',
    problems: ['name-taken', 'in-use', 'invalid-rename', 'template'],
    body: RenameProperty,
    async run(work, { reference, part, body }) {
      const owner = await kind.findToChange(work, reference);
      await renameProperty(work, owner, part, body);
      return kind.read(work, owner.id);
    },
  });
}
