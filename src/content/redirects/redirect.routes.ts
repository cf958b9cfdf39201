import { route } from '../../core/work/routes.js';
import { SaveChoices } from '../../platform/http/fields.js';
import { listOf } from '../../platform/http/paging.js';
import { charsetOf, readBytes, TakesFile } from '../../platform/http/uploads.js';
import { importRedirects, MOST_IMPORTED_BYTES, MOST_IMPORTED_ROWS, readRows } from './import-redirects.js';
import { redirectKind } from './redirect.kind.js';
import { createRedirect, listRedirects, updateRedirect } from './redirect.operations.js';
import {
  CreateRedirect,
  ImportQuery,
  RedirectQuery,
  RedirectsImported,
  UpdateRedirect,
} from './redirect.schemas.js';

const answer = redirectKind.resourceSchema;
const problems = [
  'invalid-path',
  'reserved-path',
  'path-taken',
  'invalid-redirect',
  'held-by-release',
] as const;

export const REDIRECT_ROUTES = [
  route({
    id: 'listRedirects',
    at: 'GET redirects',
    summary: 'List redirects by their old path',
    role: 'viewer',
    answer: listOf(answer),
    query: RedirectQuery,
    run: (work, { query }) => listRedirects(work, query),
  }),
  route({
    id: 'createRedirect',
    at: 'POST redirects',
    summary: 'Create a redirect',
    role: 'editor',
    status: 201,
    answer,
    problems,
    query: SaveChoices,
    body: CreateRedirect,
    run: (work, { query, body }) => createRedirect(work, body, query),
  }),
  route({
    id: 'importRedirects',
    at: 'POST redirects/import',
    summary: 'Import redirects from a CSV file',
    description: 'All rows are stored as one release, or none: `lines` in the problem lists what is wrong.',
    role: 'editor',
    answer: RedirectsImported,
    problems: ['invalid-csv', 'invalid-redirect', 'request-too-large'],
    query: ImportQuery,
    decorators: [TakesFile('text/csv', 'The old address, the new one, and optionally 301 or 302.')],
    async handle({ call, query, request, workspace }) {
      const bytes = await readBytes(request, MOST_IMPORTED_BYTES);
      const rows = readRows(bytes, query.encoding ?? charsetOf(request), MOST_IMPORTED_ROWS);
      return workspace.write(call, (work) => importRedirects(work, rows, query));
    },
  }),
  route({
    id: 'updateRedirect',
    at: 'PATCH redirects/:id',
    summary: 'Change a redirect',
    role: 'editor',
    answer,
    ifMatch: 'required',
    problems,
    query: SaveChoices,
    body: UpdateRedirect,
    run: (work, { reference, query, body }) => updateRedirect(work, reference, body, query),
  }),
];
