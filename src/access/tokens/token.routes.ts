import { route } from '../../core/work/routes.js';
import { changeAccessAs } from '../access-changes.js';
import { OwnedQuery } from '../access.fields.js';
import { createToken, listTokens, resumeToken, revokeToken } from './token.operations.js';
import { CreateToken, NewToken, TokenList, TokenResource } from './token.schemas.js';

export const TOKEN_ROUTES = [
  route({
    id: 'listTokens',
    at: 'GET tokens',
    summary: 'List API tokens, newest first',
    description: "Your own. An administrator of every site gets everybody's.",
    role: 'viewer',
    answer: TokenList,
    query: OwnedQuery,
    handle: ({ call, query, database }) => database.snapshot((db) => listTokens(db, call.actor, query)),
  }),
  route({
    id: 'createToken',
    at: 'POST tokens',
    summary: 'Create an API token',
    description: 'It needs a sign-in or MASTERPAGE_ADMIN_TOKEN: one API token cannot make another.',
    role: 'viewer',
    status: 201,
    answer: NewToken,
    problems: ['forbidden', 'site-not-found'],
    body: CreateToken,
    handle: ({ call, body, database }) =>
      changeAccessAs(database, call.actor, (db) => createToken(db, call.actor, body)),
  }),
  route({
    id: 'resumeToken',
    at: 'POST tokens/:id/resume',
    summary: 'Let a suspended API token work again',
    description:
      "One of your own; an administrator of every site may resume anybody's. It needs a sign-in or MASTERPAGE_ADMIN_TOKEN.",
    role: 'viewer',
    answer: TokenResource,
    problems: ['forbidden', 'not-found'],
    handle: ({ call, reference, database }) =>
      changeAccessAs(database, call.actor, (db) => resumeToken(db, call.actor, reference)),
  }),
  route({
    id: 'revokeToken',
    at: 'DELETE tokens/:id',
    summary: 'Revoke an API token',
    description: "One of your own. An administrator of every site may revoke anybody's.",
    role: 'viewer',
    problems: ['not-found'],
    handle: ({ call, reference, database }) =>
      changeAccessAs(database, call.actor, (db) => revokeToken(db, call.actor, reference)),
  }),
];
