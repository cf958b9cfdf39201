import { itemRoute } from '../../core/publishing/item-routes.js';
import { route } from '../../core/work/routes.js';
import { SaveChoices } from '../../platform/http/fields.js';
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

export const REDIRECT_ROUTES = [
  itemRoute(redirectKind, 'list', {
    query: RedirectQuery,
    run: (work, { query }) => listRedirects(work, query),
  }),
  itemRoute(redirectKind, 'create', {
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
  itemRoute(redirectKind, 'update', {
    query: SaveChoices,
    body: UpdateRedirect,
    run: (work, { reference, query, body }) => updateRedirect(work, reference, body, query),
  }),
];
