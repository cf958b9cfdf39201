import { route } from '../../core/work/routes.js';
import { clientOf } from '../client.js';
import { changePassword, ChangePassword, Me, readMe } from './me.operations.js';

export const ME_ROUTES = [
  route({
    id: 'readMe',
    at: 'GET me',
    summary: 'Ask who you are, and in what roles',
    role: 'viewer',
    answer: Me,
    handle: ({ call, database }) => database.snapshot((db) => readMe(db, call.actor)),
  }),
  route({
    id: 'changePassword',
    at: 'POST me/password',
    summary: 'Change your password',
    description:
      'It needs a sign-in, not a token, ends your other sign-ins and the links that you made, and suspends your API tokens.',
    role: 'viewer',
    problems: ['forbidden', 'wrong-password', 'too-many-attempts', 'server-busy'],
    body: ChangePassword,
    handle: ({ call, request, body, database }) =>
      changePassword(database, call.actor, clientOf(request), body),
  }),
];
