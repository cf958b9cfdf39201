import { route } from '../../core/work/routes.js';
import { NumberPagedQuery } from '../../platform/http/paging.js';
import { TakesFile } from '../../platform/http/uploads.js';
import { listImports, readImport } from './import-log.js';
import { Import, ImportList, StartImport } from './import.schemas.js';
import { Importer } from './importer.js';

export const IMPORT_ROUTES = [
  route({
    id: 'startImport',
    at: 'POST imports',
    summary: 'Import a Web Forms site, or a folder of HTML pages',
    description:
      'A strict import that is refused gives a 422 with the code of its first error, and all of its `problems`.',
    role: 'designer',
    status: 201,
    answer: Import,
    problems: ['invalid-archive', 'template', 'request-too-large', 'unsupported-media-type', 'server-busy'],
    query: StartImport,
    decorators: [
      TakesFile('application/zip', "A zip of the site's folder, or of a repository that holds it."),
    ],
    handle: ({ call, query, request, service }) => service(Importer).start(call, query, request),
  }),
  route({
    id: 'listImports',
    at: 'GET imports',
    summary: 'List the last imports, newest first',
    role: 'designer',
    answer: ImportList,
    query: NumberPagedQuery,
    run: (work, { query }) => listImports(work, query),
  }),
  route({
    id: 'readImport',
    at: 'GET imports/:id',
    summary: "Read an import's progress, and then its report",
    role: 'designer',
    answer: Import,
    problems: ['not-found'],
    async handle({ call, reference, workspace }) {
      const found = await workspace.read(call, (work) => readImport(work, reference));
      // Whoever polls sees the commit at once, and may visit a page next.
      if (found.published) await workspace.catchUp();
      return found;
    },
  }),
];
