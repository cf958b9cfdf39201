import { randomUUID } from 'node:crypto';
import type { IncomingMessage, OutgoingHttpHeaders, ServerResponse } from 'node:http';
import { isUnreachable } from '../database/unreachable.js';
import { escapeHtml, RefusedRequest } from '../engine/index.js';
import type { Log } from '../logging/log.js';
import { type Answer, REVALIDATE } from './answer.js';
import type { RequestTarget } from './request-target.js';

const HTML = 'text/html; charset=utf-8';

const NOTICES = {
  400: ['Bad address', 'This address is not valid.'],
  404: ['Page not found', 'There is no page at this address.'],
  405: ['Method not allowed', 'This page can only be read.'],
  500: ['Something went wrong', 'This page cannot be shown right now.'],
  503: ['Back shortly', 'This page cannot be shown right now. Try again in a moment.'],
} as const;

export function sendAnswer(
  request: IncomingMessage,
  response: ServerResponse,
  { status, headers, body }: Answer,
): void {
  const { etag } = headers;
  if (typeof etag === 'string' && matchesAny(request.headers['if-none-match'], etag)) {
    response.writeHead(304, { etag, 'cache-control': String(headers['cache-control']) }).end();
  } else response.writeHead(status, headers).end(body);
}

/** A visitor is told why their request was refused. Of any other error they get only its id in the log. */
export function sendFailure(
  {
    request,
    response,
    target,
  }: { request: IncomingMessage; response: ServerResponse; target: RequestTarget },
  error: unknown,
  log: Log,
): void {
  const place = { host: request.headers.host, path: target.rawPath };
  if (error instanceof RefusedRequest) {
    log.write('debug', 'A request was refused', { ...place, reason: error.message });
    sendRefusal(response, error);
    return;
  }
  const requestId = randomUUID();
  log.write('error', 'A page could not be served', { requestId, ...place, err: error });
  sendNotice(response, isUnreachable(error) ? 503 : 500, requestId);
}

export function sendRefusal(response: ServerResponse, { status, message }: RefusedRequest): void {
  const headers = status === 405 ? { Allow: 'GET, HEAD' } : {};
  sendHtml(response, status, plainPage('Request refused', `<p>${escapeHtml(message)}</p>`), headers);
}

/** Node leaves the body out of an answer to HEAD. */
export function sendHtml(
  response: ServerResponse,
  status: number,
  body: Buffer,
  headers: OutgoingHttpHeaders = {},
): void {
  response.writeHead(status, {
    'Content-Type': HTML,
    'Content-Length': body.length,
    'X-Content-Type-Options': 'nosniff',
    'Cache-Control': 'no-store',
    ...headers,
  });
  response.end(body);
}

export function sendRedirect(response: ServerResponse, location: string): void {
  response.writeHead(301, { Location: location, 'Cache-Control': REVALIDATE, 'Content-Length': 0 }).end();
}

/** A plain page that depends on nothing stored, and says nothing of the cause. */
export function sendNotice(response: ServerResponse, status: keyof typeof NOTICES, requestId?: string): void {
  const [title, text] = NOTICES[status];
  const headers = {
    ...(requestId === undefined ? {} : { 'X-Request-Id': requestId }),
    ...(status === 405 ? { Allow: 'GET, HEAD' } : {}),
    ...(status === 503 ? { 'Retry-After': '5' } : {}),
  };
  const reference =
    requestId === undefined ? '' : `<p><small>Request id: <code>${requestId}</code></small></p>`;
  sendHtml(response, status, plainPage(title, `<p>${escapeHtml(text)}</p>${reference}`), headers);
}

export function plainPage(title: string, html: string): Buffer {
  return Buffer.from(`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escapeHtml(title)}</title>
<style>:root{color-scheme:light dark;background:Canvas}body{font:1.05rem/1.6 system-ui,sans-serif;max-width:40rem;margin:18vh auto 0;padding:0 1.5rem}h1{line-height:1.2}pre{overflow:auto}</style>
</head>
<body><main><h1>${escapeHtml(title)}</h1>${html}</main></body>
</html>
`);
}

/** If-None-Match compares weakly, so a tag that a proxy marked W/ still matches. */
function matchesAny(header: string | undefined, etag: string): boolean {
  return header !== undefined && (header.includes(etag) || header.trim() === '*');
}
