import { commonRoutes, itemRoute } from '../../core/publishing/item-routes.js';
import { route } from '../../core/work/routes.js';
import { PublishChoices, SaveChoices } from '../../platform/http/fields.js';
import { movePages } from './move-pages.js';
import { orderPages } from './page-order.js';
import { pageKind } from './page.kind.js';
import { createPage, duplicatePage, updatePage } from './page.operations.js';
import {
  CopyPage,
  CreatePage,
  MovePages,
  OrderPages,
  PageList,
  PageNodeList,
  PageQuery,
  PagesMoved,
  TreeQuery,
  UpdatePage,
} from './page.schemas.js';
import { listChildren, listPages } from './page.views.js';

const { read, delete: deleting, unpublish } = commonRoutes(pageKind);

export const PAGE_ROUTES = [
  itemRoute(pageKind, 'list', {
    answer: PageList,
    problems: ['not-found', 'invalid-path'],
    query: PageQuery,
    run: (work, { query }) => listPages(work, query),
  }),
  itemRoute(pageKind, 'create', { body: CreatePage, run: (work, { body }) => createPage(work, body) }),
  route({
    id: 'listPageChildren',
    at: 'GET pages/tree',
    summary: 'List one level of the tree of paths',
    role: 'viewer',
    answer: PageNodeList,
    problems: ['invalid-path'],
    query: TreeQuery,
    run: (work, { query }) => listChildren(work, query),
  }),
  route({
    id: 'movePages',
    at: 'POST pages/move',
    summary: 'Move a page or a folder, with the pages below it',
    description: 'All of them move, or none. If-Match is held against the page at `from`.',
    role: 'editor',
    answer: PagesMoved,
    ifMatch: 'optional',
    problems: ['invalid-path', 'reserved-path', 'path-taken', 'held-by-release', 'template'],
    body: MovePages,
    run: (work, { body }) => movePages(work, body),
  }),
  route({
    id: 'orderPages',
    at: 'POST pages/order',
    summary: 'Put sibling pages in order',
    description: 'Menus show the new order at once, unless you ask for a draft.',
    role: 'editor',
    problems: ['invalid-path', 'invalid-move'],
    body: OrderPages,
    query: SaveChoices,
    run: (work, { body, query }) => orderPages(work, body, query),
  }),
  read,
  itemRoute(pageKind, 'update', {
    body: UpdatePage,
    run: (work, { reference, body }) => updatePage(work, reference, body),
  }),
  deleting,
  itemRoute(pageKind, 'duplicate', {
    description: 'A page with code-behind, or with options other than a theme, takes the designer role.',
    body: CopyPage,
    run: (work, { reference, body }) => duplicatePage(work, reference, body),
  }),
  // Its `move` changes the draft, so it is a save.
  itemRoute(pageKind, 'publish', {
    body: PublishChoices,
    run: (work, { reference, body }) => updatePage(work, reference, { ...body, publish: true }),
  }),
  unpublish,
];
