import { schemaName } from '../../core/items/kind.js';
import { withArticle } from '../../core/items/named-items.js';
import { route } from '../../core/work/routes.js';
import { KINDS } from '../kinds.js';
import { ImpactReports } from './impact-reports.js';
import { Impact, ImpactQuery, PageImpact, PageImpactQuery } from './impact.schemas.js';

const SUBJECTS = [
  ...KINDS.filter(({ type }) => type !== 'page'),
  { type: 'release', noun: 'release', route: 'releases/:id' },
];

/** Impact works alike for the draft of any kind of item and for a prepared release. */
export const IMPACT_ROUTES = SUBJECTS.flatMap(({ type, noun, route: path }) => {
  const subject = type === 'release' ? 'a prepared release' : `the draft of ${withArticle(noun)}`;
  const problems = type === 'release' ? (['not-found', 'wrong-state'] as const) : (['not-found'] as const);
  return [
    route({
      id: `read${schemaName({ noun })}Impact`,
      at: `GET ${path}/impact`,
      summary: `See what publishing ${subject} would do, from trial renders`,
      role: 'viewer',
      answer: Impact,
      problems,
      query: ImpactQuery,
      handle: ({ call, reference, query, service }) =>
        service(ImpactReports).report(call, type, reference, query),
    }),
    route({
      id: `read${schemaName({ noun })}PageImpact`,
      at: `GET ${path}/impact/pages/:page`,
      summary: `Render one page before and after ${subject}`,
      role: 'viewer',
      answer: PageImpact,
      problems,
      query: PageImpactQuery,
      handle: ({ call, reference, part, query, service }) =>
        service(ImpactReports).beforeAndAfter(call, type, reference, part, query),
    }),
  ];
});
