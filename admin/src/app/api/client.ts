import createClient from 'openapi-fetch';
import type { components, paths } from '../../../generated/api';
import { DEFAULT_SITE_KEY, SITE_KEY } from './current-site';
import { KEY_HEADER, noteWrite, sendOnce } from './repeats';

export type Schemas = components['schemas'];
export type ProblemDocument = Schemas['Problem'];

/** Raised on `window` when a call finds that the sign-in has ended. */
export const SIGNED_OUT = 'masterpage:signed-out';

/** A refusal by the server, or with status 0 and the code `offline`, no answer at all. */
export class ApiError extends Error {
  override readonly name = 'ApiError';

  constructor(readonly problem: ProblemDocument) {
    super(problem.detail);
  }

  /** Whether the same call may work later, with nothing changed by its author. */
  get isPassing(): boolean {
    const { status } = this.problem;
    return status === 0 || status === 401 || status === 429 || status >= 500;
  }
}

/** A resource with the ETag to send when changing it. */
export interface Tagged<Resource> {
  readonly resource: Resource;
  readonly etag: string;
}

interface Answer<Body> {
  data?: Body;
  error?: unknown;
  response: Response;
}

/** These belong to no site, or are told theirs in another way. */
const NOT_PER_SITE = /^\/api\/(?:audit|links|me|setup|sign-ins|sites|tokens|users)(?:[/?]|$)/;

/** Points an API address at this tab's site. `api` does it by itself; use this for downloads, images and uploads. */
export function withSite(address: string): string {
  if (SITE_KEY === DEFAULT_SITE_KEY || NOT_PER_SITE.test(address)) return address;
  const url = new URL(address, location.origin);
  if (!url.searchParams.has('site')) url.searchParams.set('site', SITE_KEY);
  return url.pathname + url.search + url.hash;
}

class SiteRequest extends Request {
  constructor(input: RequestInfo | URL, init?: RequestInit) {
    super(typeof input === 'string' ? withSite(input) : input, init);
  }
}

/** These POSTs only ask, so each wants an answer of its own. So does a preview for the editor's frame. */
const ONLY_ASKS = /\/api\/(?:forms\/preview|links\/inspect|redirects\/import\?dryRun=true)/;

async function fetchOnce(request: Request): Promise<Response> {
  const { method, url, headers } = request;
  // A preview's frame ends its link by itself, which says nothing of what the user means to do.
  if (method !== 'POST' && method !== 'GET' && !request.keepalive) noteWrite();
  if (method !== 'POST' || ONLY_ASKS.test(url)) return fetch(request);
  const body = await request.clone().text();
  if (url.includes('/api/previews') && body.includes('"inspect":true')) return fetch(request);
  return sendOnce(
    [url, headers.get('If-Match'), body],
    (key) => {
      headers.set(KEY_HEADER, key);
      return fetch(request);
    },
    ({ status }) => status,
  );
}

/** Typed by the server's OpenAPI document, and about this tab's site. Pass each call to `send` or `sendTagged`. */
export const api = createClient<paths>({
  headers: { 'X-Masterpage-CSRF': '1' },
  Request: SiteRequest,
  fetch: fetchOnce,
});

/** The body of the answer. Throws an ApiError for anything else. */
export async function send<Body>(call: Promise<Answer<Body>>): Promise<Body> {
  return (await sendTagged(call)).resource;
}

export async function sendTagged<Body>(call: Promise<Answer<Body>>): Promise<Tagged<Body>> {
  const { data, error, response } = await call.catch((cause: unknown) => {
    if (cause instanceof DOMException && cause.name === 'AbortError') throw cause;
    throw new ApiError(ownProblem(0, 'offline', 'The server cannot be reached. Check your connection.'));
  });
  if (response.ok) return { resource: data as Body, etag: response.headers.get('ETag') ?? '' };

  // A proxy's error page is no problem document.
  const problem = isProblem(error)
    ? error
    : ownProblem(response.status, 'bad-answer', `The server answered ${response.status}.`);
  if (problem.code === 'unauthorized') dispatchEvent(new Event(SIGNED_OUT));
  throw new ApiError(problem);
}

/** Every item of a list, for the lists that are short by nature: layouts, components, users. */
export async function sendAll<Item>(
  page: (query: {
    limit: number;
    cursor?: string;
  }) => Promise<Answer<{ items: Item[]; next: string | null }>>,
): Promise<Item[]> {
  const items: Item[] = [];
  for (let cursor: string | undefined; ;) {
    const list = await send(page({ limit: 1000, cursor }));
    items.push(...list.items);
    if (list.next === null) return items;
    cursor = list.next;
  }
}

export function problemOf(error: unknown): ProblemDocument {
  if (error instanceof ApiError) return error.problem;
  return ownProblem(0, 'admin-error', error instanceof Error ? error.message : 'Something went wrong.');
}

function isProblem(body: unknown): body is ProblemDocument {
  return typeof body === 'object' && body !== null && 'code' in body && 'detail' in body;
}

function ownProblem(status: number, code: string, detail: string): ProblemDocument {
  return { type: 'about:blank', title: detail, status, code, detail };
}
