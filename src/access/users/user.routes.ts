import { route } from '../../core/work/routes.js';
import { changeAccessAs } from '../access-changes.js';
import { clientOf } from '../client.js';
import { issueUserLink } from '../links/issue-link.js';
import { IssuedLink } from '../links/link.schemas.js';
import { inviteUser, listUsers, removeUser, updateUser } from './user.operations.js';
import { Invitation, InviteUser, UpdateUser, UserList, UserQuery, UserResource } from './user.schemas.js';
import { findUser, presentUser } from './user.store.js';

export const USER_ROUTES = [
  route({
    id: 'listUsers',
    at: 'GET users',
    role: 'administrator',
    summary: 'List users by email',
    answer: UserList,
    query: UserQuery,
    handle: ({ query, database }) => listUsers(database.client, query),
  }),
  route({
    id: 'inviteUser',
    at: 'POST users',
    role: 'administrator',
    summary: 'Invite a user',
    description: 'No mail is sent: pass the link on yourself.',
    status: 201,
    answer: Invitation,
    problems: ['email-taken', 'site-not-found'],
    body: InviteUser,
    handle({ call, request, body, options, database }) {
      const adminUrl = clientOf(request).origin + options.adminPath;
      return changeAccessAs(database, call.actor, (db) => inviteUser(db, call.actor, body, adminUrl));
    },
  }),
  route({
    id: 'readUser',
    at: 'GET users/:id',
    role: 'administrator',
    summary: 'Read a user',
    answer: UserResource,
    problems: ['not-found'],
    handle: async ({ reference, database }) => presentUser(await findUser(database.client, reference)),
  }),
  route({
    id: 'updateUser',
    at: 'PATCH users/:id',
    role: 'administrator',
    summary: "Change a user's name or roles, or disable or enable them",
    answer: UserResource,
    ifMatch: 'required',
    problems: ['last-administrator', 'site-not-found'],
    body: UpdateUser,
    handle: ({ call, reference, body, database }) =>
      changeAccessAs(database, call.actor, (db) => updateUser(db, call, reference, body)),
  }),
  route({
    id: 'removeUser',
    at: 'DELETE users/:id',
    role: 'administrator',
    summary: 'Remove a user, with their sign-ins, tokens and links',
    ifMatch: 'required',
    problems: ['last-administrator'],
    handle: ({ call, reference, database }) =>
      changeAccessAs(database, call.actor, (db) => removeUser(db, call, reference)),
  }),
  route({
    id: 'createUserLink',
    at: 'POST users/:id/links',
    role: 'administrator',
    summary: 'Make a link by which a user chooses a password',
    description:
      'A reset link, or a new invitation if they have no password yet. It replaces any earlier one.',
    status: 201,
    answer: IssuedLink,
    problems: ['not-found', 'wrong-state'],
    handle({ call, request, reference, options, database }) {
      const adminUrl = clientOf(request).origin + options.adminPath;
      return changeAccessAs(database, call.actor, async (db) =>
        issueUserLink(db, call.actor, await findUser(db, reference), adminUrl),
      );
    },
  }),
];
