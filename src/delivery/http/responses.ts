import { type OutgoingHttpHeaders, type ServerResponse, STATUS_CODES } from 'node:http';
import { HttpException } from '@nestjs/common';
import { escapeHtml, RefusedRequest } from '../../engine/index.js';
import { isUnreachable } from '../../platform/database/unreachable.js';
import { MediaStoreOutage, mediaStoreProblem } from '../../platform/http/media-store-error.js';
import { sendBody, SLICE_BYTES } from '../../platform/http/slow-clients/send-body.js';
import { type Log, loggedPath } from '../../platform/logging/log.js';
import { requestIdOf } from '../../platform/monitoring/request-ids.js';
import { type Answer, REVALIDATE } from './answer.js';
import { type ConditionalAnswer, evaluateConditions } from './preconditions.js';
import { isHostResponse, joinHostHeaders } from './shared-caches.js';

const HTML = 'text/html; charset=utf-8';

const BODY_HEADERS = ['content-type', 'content-length', 'content-encoding'];

/** What an answer of this status must say, or is expected to. */
export const STATUS_HEADERS: Partial<Record<number, Readonly<Record<string, string>>>> = {
  405: { allow: 'GET, HEAD' },
  503: { 'retry-after': '5' },
};

const NOTICES = {
  400: ['Bad address', 'This address is not valid.'],
  404: ['Page not found', 'There is no page at this address.'],
  405: ['Method not allowed', 'This page can only be read.'],
  412: ['Changed', 'This is no longer the version that was asked for.'],
  500: ['Something went wrong', 'This page cannot be shown right now.'],
  503: ['Back shortly', 'This page cannot be shown right now. Try again in a moment.'],
} as const;
const MEDIA_OUTAGE = ['Back shortly', 'The media store is not answering. Try again in a moment.'] as const;

let waiting: Parameters<typeof writeAnswer>[] = [];

/**
 * Holds answers until the event loop has read all the requests that are waiting, and then writes them together.
 * Under load that keeps the work of rendering and that of the kernel out of each other's processor caches.
 * It adds no wait for a visitor who is alone.
 */
export function sendAnswer(response: ServerResponse, answer: Answer, log: Log): void {
  // A host's middleware may read its request's async context as the answer goes out. A batch has only the first's.
  if (isHostResponse(response))
    writeAnswer(response, { ...answer, headers: joinHostHeaders(response, answer) }, log);
  // Nothing would bound the memory of many large answers that wait here.
  else if (answer.body.length > SLICE_BYTES) writeAnswer(response, answer, log);
  else if (waiting.push([response, answer, log]) === 1) setImmediate(writeWaiting);
}

function writeWaiting(): void {
  const batch = waiting;
  waiting = [];
  for (const one of batch) writeAnswer(...one);
}

/** Node leaves the body out of an answer to HEAD. */
function writeAnswer(response: ServerResponse, answer: Answer, log: Log): void {
  try {
    const conditional =
      answer.status === 200 ? evaluateConditions(response.req, answer.headers.etag) : undefined;
    if (conditional === undefined)
      sendBody(response.writeHead(answer.status, headersOf(answer)), answer.body);
    else sendConditional(response, conditional, headersOf(answer));
  } catch (error) {
    sendFailure(response, error, log);
  }
}

/** `headers` are those of the whole answer. A cache takes a 304's over, so it repeats all but those of the body. */
export function sendConditional(
  response: ServerResponse,
  conditional: ConditionalAnswer,
  headers: OutgoingHttpHeaders,
): void {
  if (conditional.status === 412) sendNotice(response, 412);
  else {
    const kept = Object.entries(headers).filter(([name]) => !BODY_HEADERS.includes(name));
    response.writeHead(304, { ...Object.fromEntries(kept), etag: conditional.etag }).end();
  }
}

/** A CDN may keep a page no longer than the clock that it read holds. */
function headersOf({ headers, cdnSeconds, sharedUntil }: Answer): Answer['headers'] {
  if (cdnSeconds === 0) return headers;
  const seconds = Math.max(0, Math.min(cdnSeconds, Math.floor((sharedUntil - Date.now()) / 1_000) - 1));
  return { ...headers, 'cache-control': `public, max-age=0, s-maxage=${seconds}, must-revalidate` };
}

/** The status of a Nest exception of 400 to 499, with which code may end a request. */
export function statusAskedBy(error: unknown): number | undefined {
  const status = error instanceof HttpException ? error.getStatus() : 0;
  return status >= 400 && status < 500 ? status : undefined;
}

/** A visitor is told why their request was refused. Of any other error they get only its id in the log. */
export function sendFailure(response: ServerResponse, error: unknown, log: Log): void {
  const { req: request } = response;
  const requestId = requestIdOf(request);
  const place = { requestId, host: request.headers.host, path: loggedPath(request.url) };
  const status = statusAskedBy(error);
  if (mediaStoreProblem(error) !== undefined) {
    log.write('error', 'The media store cannot be used', { ...place, err: error });
    if (!response.headersSent) sendMediaFailure(response, error, requestId);
  } else if (response.headersSent)
    log.write('warn', 'Something else had answered a request', { ...place, err: error });
  else if (error instanceof RefusedRequest) {
    log.write('debug', 'A request was refused', { ...place, reason: error.message });
    sendRefusal(response, error);
  } else if (status !== undefined)
    sendHtml(response, status, plainPage(STATUS_CODES[status] ?? 'Request refused', ''));
  else if (isUnreachable(error)) {
    // The outage itself is logged once, by whoever follows the change feed.
    log.write('debug', 'A page could not be read', { ...place, err: error });
    sendNotice(response, 503, requestId);
  } else {
    log.write('error', 'A page could not be served', { ...place, err: error });
    sendNotice(response, 500, requestId);
  }
}

function sendMediaFailure(response: ServerResponse, error: unknown, requestId: string): void {
  if (error instanceof MediaStoreOutage) {
    const page = noticePage(MEDIA_OUTAGE, requestId);
    sendHtml(response, 503, page, { 'X-Request-Id': requestId, 'retry-after': String(error.retryAfter) });
  } else sendNotice(response, 500, requestId);
}

export function sendRefusal(response: ServerResponse, { status, message }: RefusedRequest): void {
  sendHtml(response, status, plainPage('Request refused', `<p>${escapeHtml(message)}</p>`));
}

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
    ...STATUS_HEADERS[status],
    ...headers,
  });
  sendBody(response, body);
}

/** A browser must ask again even about a permanent one, or a page that moves back would send it round in a loop. */
export function sendRedirect(response: ServerResponse, location: string, status = 301): void {
  response.writeHead(status, { Location: location, 'Cache-Control': REVALIDATE, 'Content-Length': 0 }).end();
}

/** A plain page that depends on nothing stored, and says nothing of the cause. */
export function sendNotice(response: ServerResponse, status: keyof typeof NOTICES, requestId?: string): void {
  const headers = requestId === undefined ? {} : { 'X-Request-Id': requestId };
  sendHtml(response, status, noticePage(NOTICES[status], requestId), headers);
}

function noticePage([title, text]: readonly [string, string], requestId: string | undefined): Buffer {
  const reference =
    requestId === undefined ? '' : `<p><small>Request id: <code>${requestId}</code></small></p>`;
  return plainPage(title, `<p>${escapeHtml(text)}</p>${reference}`);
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
