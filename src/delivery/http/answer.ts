import { createHash } from 'node:crypto';
import { encodeUrl, PAGE_PARAMETER, type PageOptions, type RenderedPage } from '../../engine/index.js';
import { encodeHtml } from './charsets.js';

/** Caches may keep a page, but must ask before using it: that is how a publish shows at once. */
export const REVALIDATE = 'public, max-age=0, must-revalidate';
/** For an address that holds a fingerprint of what it gives. */
export const IMMUTABLE = 'public, max-age=31536000, immutable';
export const PRIVATE = 'private, no-store';
/** CDNs and nginx heed these before Cache-Control. */
export const SHARED_CACHE_HEADER = /cdn-cache-control$|^(?:surrogate-control|edge-control|x-accel-expires)$/;

/** A finished response. Header names are in lower case. */
export interface Answer {
  readonly status: number;
  readonly headers: Readonly<Record<string, string | string[]>>;
  readonly body: Buffer;
  /** Until when every visitor may be given this very answer. Zero if it is one visitor's alone. */
  readonly sharedUntil: number;
  /** How long a CDN may keep it without asking, if `sharedUntil` is not sooner. */
  readonly cdnSeconds: number;
}

export interface Circumstances {
  /** When the render began. */
  readonly now: number;
  readonly status: number;
  readonly encoding: PageOptions['encoding'];
  readonly post: 'none' | 'whole' | 'partial';
  readonly cookies: readonly string[];
  readonly cdnSeconds: number;
  readonly surrogateKeys: () => readonly string[] | undefined;
}

export function toAnswer(page: RenderedPage, circumstances: Circumstances): Answer {
  const { response, redirectUrl, dependsOnVisitor, expiresAt } = page;
  const { status, type, body, location } = contentOf(page, circumstances);
  const cookies = [...circumstances.cookies, ...(response?.headers.getSetCookie() ?? [])];
  const isPersonal = dependsOnVisitor || cookies.length > 0;
  const isShared =
    !isPersonal &&
    redirectUrl === undefined &&
    expiresAt > circumstances.now &&
    status < 500 &&
    !followsTypedQuery(page);
  const isPublic = isShared && status === 200;

  // No header set by code can put one visitor's page in a shared cache.
  const fromCode = [...(response?.headers ?? [])].filter(
    ([name]) => !isPersonal || (name !== 'cache-control' && !SHARED_CACHE_HEADER.test(name)),
  );
  const headers: Record<string, string | string[]> = {
    'content-type': type,
    'x-content-type-options': 'nosniff',
    'cache-control': isPublic ? REVALIDATE : isShared ? 'no-store' : PRIVATE,
    ...Object.fromEntries(fromCode),
    ...(status !== 204 && { 'content-length': String(body.length) }),
  };
  if (cookies.length > 0) headers['set-cookie'] = cookies;
  if (location !== undefined) headers.location = location;
  if (isShared) headers.vary = [headers.vary ?? [], 'Accept-Encoding'].flat().join(', ');
  if (isPublic) headers.etag = entityTagOf(body);

  const keys = isPublic ? circumstances.surrogateKeys() : undefined;
  const cdnSeconds =
    keys !== undefined && headers['cache-control'] === REVALIDATE ? circumstances.cdnSeconds : 0;
  if (keys !== undefined) headers['surrogate-key'] = keys.join(' ');
  if (keys !== undefined && cdnSeconds > 0) headers['cache-tag'] = keys.join(',');
  return { status, headers, body, sharedUntil: isShared ? expiresAt : 0, cdnSeconds };
}

/** A file or a document that is the same for every visitor. */
export function fileAnswer(body: Buffer, type: string, more?: Answer['headers']): Answer {
  const headers = {
    'content-type': type,
    'content-length': String(body.length),
    'x-content-type-options': 'nosniff',
    'cache-control': REVALIDATE,
    etag: entityTagOf(body),
    ...more,
  };
  return { status: 200, headers, body, sharedUntil: Infinity, cdnSeconds: 0 };
}

/** For an answer that a purge may already have gone out for: a CDN would keep it with none to follow. */
export function withoutCdnTime(answer: Answer): Answer {
  return answer.cdnSeconds === 0 ? answer : { ...answer, cdnSeconds: 0 };
}

function entityTagOf(body: Buffer): string {
  return `"${createHash('sha1').update(body).digest('base64url')}"`;
}

/** Visitors can make up any number of searches, and of page numbers that are not there. */
function followsTypedQuery({ reads: { query }, isOutOfRange }: RenderedPage): boolean {
  return isOutOfRange || [...(query ?? [])].some(([name, value]) => name !== PAGE_PARAMETER && value !== '');
}

function contentOf(
  page: RenderedPage,
  { post, ...usual }: Circumstances,
): { status: number; type: string; body: Buffer; location?: string } {
  const { response, refusal } = page;
  const location = page.redirectUrl === undefined ? undefined : encodeUrl(page.redirectUrl);
  const status =
    refusal?.status ?? (response === undefined || response.status === 200 ? usual.status : response.status);
  if (post === 'partial') {
    // No event ran for a refused post, so the script can safely send it again as a whole one, which shows why.
    const shown = refusal === undefined ? page.partialUpdate() : { resend: true };
    const body = Buffer.from(JSON.stringify(location === undefined ? shown : { location }));
    return { status: refusal?.status ?? 200, type: 'application/json', body };
  }
  const encoding = response?.encoding ?? usual.encoding;
  const type = `text/html; charset=${encoding}`;
  if (location === undefined)
    return { status, type, body: encodeHtml(status === 204 || status === 205 ? '' : page.html, encoding) };
  const isChosen = status >= 300 && status < 400;
  return { status: isChosen ? status : post === 'none' ? 302 : 303, type, body: Buffer.alloc(0), location };
}
