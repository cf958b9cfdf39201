import { schemaName } from '../core/items/kind.js';
import { commonRoutes, itemRoute } from '../core/publishing/item-routes.js';
import { renameProperty } from '../core/renames/rename-property.js';
import type { NamedType } from '../core/templates/design.js';
import { type AnyRoute, route } from '../core/work/routes.js';
import { CopyName, NamedQuery } from '../platform/http/fields.js';
import { RenameProperty } from '../platform/http/properties.js';
import type { componentKind } from './components/component.kind.js';
import type { DesignKind } from './design-kind.js';
import { layoutKind, layoutTree } from './layouts/layout.kind.js';
import { Layout, LayoutTree, RenamePlaceholder } from './layouts/layout.schemas.js';
import { findPlaceholder, renamePlaceholder } from './layouts/rename-placeholder.js';

/** The routes that layouts, components and assets all have. */
export function designRoutes<Type extends NamedType, Changes>(kind: DesignKind<Type, Changes>): AnyRoute[] {
  const { list: answer, query = NamedQuery, create, update, copy = CopyName } = kind.entry.schemas;
  return [
    itemRoute(kind, 'list', {
      answer,
      problems: ['not-found'],
      query,
      run: (work, input) => kind.list(work, input.query),
    }),
    itemRoute(kind, 'create', { body: create, run: (work, { body }) => kind.create(work, body) }),
    itemRoute(kind, 'update', {
      body: update,
      run: (work, { reference, body }) => kind.update(work, reference, body),
    }),
    itemRoute(kind, 'duplicate', {
      body: copy,
      run: (work, { reference, body }) => kind.duplicate(work, reference, body.name),
    }),
    ...Object.values(commonRoutes(kind)),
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
