import { route } from '../../core/work/routes.js';
import { listUnplaced, reassignUnplaced } from './unplaced.js';
import { Reassign, Reassigned, UnplacedList, UnplacedQuery } from './usage.schemas.js';

export const UNPLACED_ROUTES = [
  route({
    id: 'listUnplaced',
    at: 'GET unplaced',
    summary: "List the site's unplaced content, by path",
    role: 'viewer',
    answer: UnplacedList,
    problems: ['not-found'],
    query: UnplacedQuery,
    run: (work, { query }) => listUnplaced(work, query),
  }),
  route({
    id: 'reassignUnplaced',
    at: 'POST unplaced/reassign',
    summary: 'Move unplaced content into a placeholder, on many pages',
    role: 'editor',
    answer: Reassigned,
    problems: ['not-found', 'invalid-move', 'content-would-be-unplaced', 'template'],
    body: Reassign,
    run: (work, { body }) => reassignUnplaced(work, body),
  }),
];
