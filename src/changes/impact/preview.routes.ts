import { ApiExcludeEndpoint } from '@nestjs/swagger';
import { route } from '../../core/work/routes.js';
import { sendHtml } from '../../delivery/http/responses.js';
import { listLinks, PreviewLinkList, PreviewLinkQuery } from '../previews/shared-links.js';
import { CreatePreview, Preview } from './impact.schemas.js';
import { Previews } from './previews.js';

const PREVIEW_HEADERS = {
  'Cache-Control': 'private, no-store',
  'X-Robots-Tag': 'noindex, nofollow',
  // The address is the secret.
  'Referrer-Policy': 'no-referrer',
  // A draft's scripts get an origin of their own, away from the admin's cookies.
  'Content-Security-Policy': 'sandbox allow-scripts allow-forms allow-popups',
};

export const PREVIEW_ROUTES = [
  route({
    id: 'listPreviews',
    at: 'GET previews',
    summary: 'List the preview links that still work, newest first',
    description: 'Their addresses are given only once, to whoever makes them.',
    role: 'viewer',
    answer: PreviewLinkList,
    query: PreviewLinkQuery,
    run: (work, { query }) => listLinks(work, query),
  }),
  route({
    id: 'createPreview',
    at: 'POST previews',
    summary: 'Make an expiring link to a page under any mix of drafts',
    role: 'viewer',
    status: 201,
    answer: Preview,
    problems: ['not-found', 'limit-reached'],
    body: CreatePreview,
    handle: ({ call, request, body, service, options }) =>
      service(Previews).createLink(
        call,
        options.adminOrigin ?? `${request.protocol}://${request.host}`,
        body,
      ),
  }),
  route({
    id: 'revokePreview',
    at: 'DELETE previews/:id',
    summary: 'Revoke a preview link, and the addresses of its files',
    description: "One of your own. An editor may revoke anybody's.",
    role: 'viewer',
    problems: ['not-found', 'forbidden'],
    handle: ({ call, reference, service }) => service(Previews).revoke(call, reference),
  }),
  // Where delivery sends a request that carries a preview token.
  route({
    id: 'showPreview',
    at: 'GET previews/:token',
    summary: 'Show a preview',
    role: 'anyone',
    perSite: false,
    sendsItself: true,
    decorators: [ApiExcludeEndpoint()],
    async handle({ reference, request, response, service }) {
      const { status, body } = await service(Previews).show(reference, request.host);
      // A browser will not open a sandboxed document that has an opener policy.
      response.removeHeader('Cross-Origin-Opener-Policy');
      sendHtml(response, status, body, PREVIEW_HEADERS);
    },
  }),
];
