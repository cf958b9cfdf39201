import { ApiParam } from '@nestjs/swagger';
import { route } from '../../core/work/routes.js';
import { changeAccessAs } from '../access-changes.js';
import { OwnedQuery } from '../access.fields.js';
import { clientOf } from '../client.js';
import { Me, welcome } from '../me/me.operations.js';
import { endSignIn, listSignIns, signIn } from './sign-in.operations.js';
import { Credentials, SignInList } from './sign-in.schemas.js';

export const SIGN_IN_ROUTES = [
  route({
    id: 'signIn',
    at: 'POST sign-ins',
    summary: 'Sign in',
    description: 'Sets the sign-in cookie.',
    role: 'anyone',
    status: 201,
    answer: Me,
    problems: ['csrf-refused', 'wrong-credentials', 'too-many-attempts', 'server-busy'],
    body: Credentials,
    handle: async ({ request, body, database }) =>
      welcome(clientOf(request), await signIn(database, clientOf(request), body)),
  }),
  route({
    id: 'listSignIns',
    at: 'GET sign-ins',
    summary: 'List sign-ins, newest first',
    description: "Your own. An administrator of every site gets everybody's.",
    role: 'viewer',
    answer: SignInList,
    query: OwnedQuery,
    handle: ({ call, query, database }) => database.snapshot((db) => listSignIns(db, call.actor, query)),
  }),
  route({
    id: 'endSignIn',
    at: 'DELETE sign-ins/:id',
    summary: 'Sign out, or end another sign-in',
    description: "One of your own. An administrator of every site may end anybody's.",
    role: 'viewer',
    problems: ['not-found'],
    decorators: [
      ApiParam({ name: 'id', type: String, description: "A sign-in's id, or `current` to sign out." }),
    ],
    async handle({ call, request, reference, database }) {
      const id = reference === 'current' ? (call.actor.signInId ?? reference) : reference;
      await changeAccessAs(database, call.actor, (db) => endSignIn(db, call.actor, id));
      if (id === call.actor.signInId) clientOf(request).clearCookie('signIn');
    },
  }),
];
