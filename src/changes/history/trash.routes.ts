import { route } from '../../core/work/routes.js';
import { TextPagedQuery } from '../../platform/http/paging.js';
import { Restored, RestoreFromTrash, TrashList } from './history.schemas.js';
import { listTrash, restoreFromTrash } from './trash.js';

export const TRASH_ROUTES = [
  route({
    id: 'listTrash',
    at: 'GET trash',
    summary: 'List what was deleted, newest first',
    role: 'viewer',
    answer: TrashList,
    query: TextPagedQuery,
    run: (work, { query }) => listTrash(work, query),
  }),
  route({
    id: 'restoreFromTrash',
    at: 'POST trash/:id/restore',
    summary: 'Bring a deleted item back',
    description:
      'It takes the role that edits the item. A layout, component, asset, page or file comes back as a draft.',
    role: 'editor',
    answer: Restored,
    problems: [
      'not-found',
      'name-taken',
      'invalid-path',
      'path-taken',
      'reserved-path',
      'wrong-state',
      'template',
    ],
    body: RestoreFromTrash,
    run: (work, { reference, body }) => restoreFromTrash(work, reference, body),
  }),
];
