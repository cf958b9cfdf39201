import { z } from 'zod';
import { definePage } from '../../core/pages/page-definition.js';
import { findPage } from '../../core/pages/page-store.js';
import { siteData } from '../../core/site/site.js';
import { compilePageAhead } from '../../core/templates/compile-ahead.js';
import { route } from '../../core/work/routes.js';
import { PageRunner } from '../../delivery/rendering/page-runner.js';
import { PHASES, Trace } from '../../engine/index.js';
import { Problem } from '../../platform/http/problem.js';
import { SiteChoice } from '../../platform/http/site-choice.js';
import { Log } from '../../platform/logging/log.js';
import { takeTurn } from '../../platform/threads/turns.js';
import { problemOfRender } from './render-problem.js';

const TraceQuery = SiteChoice.extend({
  state: z
    .enum(['published', 'draft'])
    .optional()
    .describe(
      '`draft` renders the drafts of the page, its layouts and its components. The default is what is live, if it is.',
    ),
});

const PageTrace = z
  .object({
    state: z.enum(['published', 'draft']),
    events: z.array(
      z.object({
        phase: z.enum(PHASES),
        owner: z.string().describe("`page`, or a layout's name."),
        ownerType: z.enum(['page', 'layout']),
        action: z.enum(['register', 'attach', 'instantiate']).optional(),
        placeholder: z.string().optional(),
        filledBy: z
          .string()
          .nullable()
          .optional()
          .describe('On `instantiate`: whose content was built. Null for the default.'),
        elapsed: z.number().describe('Milliseconds since the render began.'),
      }),
    ),
    error: z
      .record(z.string(), z.unknown())
      .optional()
      .describe('The problem document, if the render failed.'),
  })
  .meta({ id: 'PageTrace' });

export const TRACE_ROUTES = [
  // Renders the page, with its code, and reports each step. A render that fails still has a trace, up to its unload.
  route({
    id: 'tracePage',
    at: 'GET pages/:id/trace',
    summary: "Record a real render's lifecycle",
    role: 'viewer',
    answer: PageTrace,
    problems: ['not-found', 'not-published'],
    query: TraceQuery,
    async handle({ call, reference, query, workspace, service }) {
      const { state, revision, library, site, siteId } = await workspace.read(call, async (work) => {
        const { draft, published } = await findPage(work, reference);
        const { live, drafts } = await work.design();
        const state = query.state ?? (published === undefined ? 'draft' : 'published');
        const [revision, library] = state === 'draft' ? [draft, drafts] : [published, live];
        if (revision === undefined)
          throw Problem.of('not-published', `The page "${draft.path}" is not published.`);
        return { state, revision, library, site: siteData(work.site), siteId: work.site.id };
      });
      await compilePageAhead(library, revision);
      await takeTurn();
      const trace = new Trace();
      try {
        await service(PageRunner).rehearse(definePage(revision, library), siteId, { site, library, trace });
        return { state, events: trace.events };
      } catch (error) {
        return {
          state,
          events: trace.events,
          error: problemOfRender(error, revision.path, service(Log)).toDocument(),
        };
      }
    },
  }),
];
