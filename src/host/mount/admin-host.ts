import type { IncomingHttpHeaders, IncomingMessage, ServerResponse } from 'node:http';
import onHeaders from 'on-headers';
import { adminHostTest, localAdminHost, localSiteHost, NO_ADMIN_HOST } from '../../core/site/admin-host.js';
import { EMBEDDED } from '../../core/site/file-kinds.js';
import { parseTarget } from '../../delivery/http/request-target.js';
import { plainPage, sendHtml, sendNotice } from '../../delivery/http/responses.js';
import { PREVIEW_FILE_HEADERS } from '../../delivery/site-files.js';
import { escapeHtml } from '../../engine/index.js';
import { isFromBrowser } from '../../platform/http/browsers.js';
import { Problem } from '../../platform/http/problem.js';
import type { ServerOptions } from '../../platform/settings/server-options.js';

const NO_ADMIN_PAGE = plainPage(
  'The admin needs an address of its own',
  `<p>${escapeHtml(NO_ADMIN_HOST)}</p>
<p>On the server itself, or through an SSH tunnel to its port, the admin opens at <code>localhost</code> with no setting.</p>`,
);

const NO_HOST_PAGE = plainPage(
  'The proxy hides this address',
  '<p>Set the proxy in front of this server to pass the <code>Host</code> header on unchanged.</p>',
);

/** Tells the admin's host from those of the sites, and sends a request that came to the wrong one to the other. */
export class AdminHost {
  readonly is: (host?: string) => boolean;

  constructor(
    private readonly options: Pick<ServerOptions, 'adminOrigin'>,
    private readonly defaultSiteOrigin: () => string | null | undefined,
  ) {
    this.is = adminHostTest(options.adminOrigin);
  }

  leadToAdmin(request: IncomingMessage, response: ServerResponse): void {
    const { headers, url = '/' } = request;
    // No browser speaks HTTP/1.0. nginx does unless it is set up, and then hides all else that tells of it.
    const local = request.httpVersion === '1.0' ? undefined : localAdminHost(headers);
    const origin = this.options.adminOrigin ?? originOf(local);
    if (origin === undefined) sendHtml(response, 403, NO_ADMIN_PAGE);
    else if (this.is(String(headers['x-forwarded-host']))) sendHtml(response, 403, NO_HOST_PAGE);
    else if (this.options.adminOrigin !== undefined || isFromBrowser(headers) || asksForHtml(headers))
      sendOn(response, origin + url);
    else sendHtml(response, 200, signpost(origin + url));
  }

  /**
   * Previews are shown on the admin's host, and may load a host application's own files. Where the site's address is
   * not known, `serveHere` answers for those.
   */
  leadToSite(request: IncomingMessage, response: ServerResponse, serveHere: (() => void) | undefined): void {
    const origin = originOf(localSiteHost(request.headers)) ?? this.defaultSiteOrigin();
    if (typeof origin === 'string' && !this.is(URL.parse(origin)?.host)) {
      // A preview has no origin, and a browser fetches its modules and fonts with CORS.
      sendOn(response.setHeader('Access-Control-Allow-Origin', '*'), origin + (request.url ?? '/'));
    } else if (serveHere !== undefined && isForEmbedded(request)) {
      // The host's middleware gets no sign-in, and has no say in the sandbox.
      delete request.headers.cookie;
      onHeaders(response, () => void response.setHeaders(PREVIEW_FILE_HEADERS));
      serveHere();
    } else sendNotice(response, 404);
  }
}

/** For a program that calls a site's host. A redirect would not help, as clients drop a token on the way to another origin. */
export function sendApiAddress(response: ServerResponse, adminOrigin: string): void {
  const problem = Problem.of('not-found', `The API answers at ${adminOrigin}, and not on this host.`);
  sendHtml(response, 404, Buffer.from(JSON.stringify(problem.toDocument())), {
    'Content-Type': 'application/problem+json',
  });
}

function isForEmbedded({ method, url = '', headers }: IncomingMessage): boolean {
  return method === 'GET' && EMBEDDED.test(parseTarget(url).rawPath) && !asksForHtml(headers);
}

function asksForHtml({ accept }: IncomingHttpHeaders): boolean {
  return accept?.includes('text/html') === true;
}

/** Without a scheme, which the browser knows better than a server behind a proxy does. */
function originOf(host: string | undefined): string | undefined {
  return host && `//${host}`;
}

/** For a link checker or a monitor, which could not follow a redirect: few but browsers know the names below `localhost`. */
function signpost(address: string): Buffer {
  const link = `<a href="${escapeHtml(address)}">Open the admin</a>`;
  return plainPage('The admin has an address of its own', `<p>${link}</p>`);
}

function sendOn(response: ServerResponse, address: string): void {
  response.writeHead(302, { Location: address, 'Cache-Control': 'no-store', 'Content-Length': 0 }).end();
}
