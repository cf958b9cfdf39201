import { route } from '../../core/work/routes.js';
import { clientOf } from '../client.js';
import { Me, welcome } from '../me/me.operations.js';
import { hasAdministrator } from '../users/user.store.js';
import { acceptLink, completeSetup, inspectLink } from './link.operations.js';
import { AcceptLink, CompleteSetup, LinkResource, LinkToken, SetupState } from './link.schemas.js';

export const LINK_ROUTES = [
  route({
    id: 'readSetup',
    at: 'GET setup',
    role: 'anyone',
    summary: 'Ask whether the first administrator is still to be made',
    answer: SetupState,
    handle: async ({ database }) => ({ needed: !(await hasAdministrator(database.client)) }),
  }),
  route({
    id: 'completeSetup',
    at: 'POST setup',
    role: 'anyone',
    summary: 'Create the first administrator, and sign in',
    description: 'The token is in the link that the server prints when it starts.',
    status: 201,
    answer: Me,
    problems: ['csrf-refused', 'invalid-link', 'email-taken', 'server-busy'],
    body: CompleteSetup,
    handle: async ({ request, body, database }) =>
      welcome(clientOf(request), await completeSetup(database, clientOf(request), body)),
  }),
  route({
    id: 'inspectLink',
    at: 'POST links/inspect',
    role: 'anyone',
    summary: 'Ask what a link is for, without using it up',
    description: 'A POST, so that the token stays out of URLs.',
    answer: LinkResource,
    problems: ['csrf-refused', 'invalid-link'],
    body: LinkToken,
    handle: ({ body: { token }, database }) => inspectLink(database.client, token),
  }),
  route({
    id: 'acceptLink',
    at: 'POST links/accept',
    role: 'anyone',
    summary: 'Choose a password through an invitation or reset link, and sign in',
    description:
      "It ends the user's other sign-ins and the links that they made, and suspends their API tokens.",
    answer: Me,
    problems: ['csrf-refused', 'invalid-link', 'server-busy'],
    body: AcceptLink,
    handle: async ({ request, body, database }) =>
      welcome(clientOf(request), await acceptLink(database, clientOf(request), body)),
  }),
];
