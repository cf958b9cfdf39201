import { type Kind, schemaName } from '../../core/items/kind.js';
import { withArticle } from '../../core/items/named-items.js';
import { type AnyRoute, route } from '../../core/work/routes.js';
import { NumberPagedQuery } from '../../platform/http/paging.js';
import { compareRevisions, listRevisions, readRevision, restoreRevision } from './history.operations.js';
import {
  CompareQuery,
  Comparison,
  restoreBodyOf,
  RevisionList,
  RevisionNumber,
  RevisionSummary,
} from './history.schemas.js';

/** History works alike for every kind of item. */
export function historyRoutes(kind: Kind): AnyRoute[] {
  const [name, one] = [schemaName(kind), withArticle(kind.noun)];
  const reading = { role: 'viewer', problems: ['not-found'] } as const;
  return [
    route({
      id: `list${name}Revisions`,
      at: `GET ${kind.route}/revisions`,
      summary: `List the revisions of ${one}, newest first`,
      ...reading,
      answer: RevisionList,
      query: NumberPagedQuery,
      run: (work, { reference, query }) => listRevisions(work, kind, reference, query),
    }),
    route({
      id: `read${name}Revision`,
      at: `GET ${kind.route}/revisions/:number`,
      summary: `Read one revision of ${one}`,
      ...reading,
      answer: RevisionSummary.extend(kind.contentSchema.shape).meta({ id: `${name}Revision` }),
      number: RevisionNumber,
      run: (work, { reference, number }) => readRevision(work, kind, reference, number),
    }),
    route({
      id: `compare${name}Revisions`,
      at: `GET ${kind.route}/compare`,
      summary: `Compare two revisions of ${one}`,
      ...reading,
      answer: Comparison,
      query: CompareQuery,
      run: (work, { reference, query }) => compareRevisions(work, kind, reference, query),
    }),
    route({
      id: `restore${name}Revision`,
      at: `POST ${kind.route}/revisions/:number/restore`,
      summary: `Make a copy of an old revision the draft of ${one}, or discard the draft for the live one`,
      description:
        kind.isLiveOnSave === true ? 'It goes live at once, unless `publish` is false.' : undefined,
      role: kind.editedBy,
      answer: kind.resourceSchema,
      ifMatch: 'optional',
      problems: ['wrong-state', 'held-by-release', 'in-use', ...kind.problems],
      number: RevisionNumber,
      body: restoreBodyOf(kind.type),
      run: (work, { reference, number, body }) => restoreRevision(work, kind, reference, number, body),
    }),
  ];
}
