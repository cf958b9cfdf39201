import { route } from '../../core/work/routes.js';
import { listAuditEntries } from './audit.operations.js';
import { AuditList, AuditQuery } from './audit.schemas.js';

export const AUDIT_ROUTES = [
  route({
    id: 'listAuditEntries',
    at: 'GET audit',
    summary: 'List changes, newest first',
    description:
      'Those of the sites on which you have a role. Only administrators of every site get the entries about users, links, sign-ins and tokens.',
    role: 'viewer',
    answer: AuditList,
    perSite: false,
    problems: ['site-not-found'],
    query: AuditQuery,
    handle: ({ call, query, database }) => listAuditEntries(database.client, call.actor, query),
  }),
];
