import { route } from '../../core/work/routes.js';
import { REVALIDATE } from '../../delivery/http/answer.js';
import { PublicPage, PublicPageQuery, PublicSearchQuery, SearchResults } from './headless.schemas.js';
import { PublicReader } from './public-reader.js';

/** Any origin may read these: they need no credentials, and use none. */
const PUBLIC_HEADERS = {
  'Access-Control-Allow-Origin': '*',
  'Cross-Origin-Resource-Policy': 'cross-origin',
  'Cache-Control': REVALIDATE,
};

export const HEADLESS_ROUTES = [
  route({
    id: 'readPublicPage',
    at: 'GET public/page',
    summary: "Read a published page, with each placeholder's blocks and HTML",
    role: 'anyone',
    perSite: false,
    answer: PublicPage,
    problems: ['not-found', 'site-not-found', 'invalid-path'],
    query: PublicPageQuery,
    handle({ query, request, response, service }) {
      response.set(PUBLIC_HEADERS);
      return service(PublicReader).page(request.headers.host, query);
    },
  }),
  route({
    id: 'searchPublicPages',
    at: 'GET public/search',
    summary: 'Search the published pages',
    role: 'anyone',
    perSite: false,
    answer: SearchResults,
    problems: ['site-not-found'],
    query: PublicSearchQuery,
    handle({ query, request, response, service }) {
      response.set(PUBLIC_HEADERS);
      return service(PublicReader).search(request.headers.host, query);
    },
  }),
];
