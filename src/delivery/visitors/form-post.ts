import type { IncomingMessage } from 'node:http';
import { MIMEType } from 'node:util';
import { ENTRY_FIELDS, RefusedRequest, STATE_FIELD, type Submission } from '../../engine/index.js';
import { Problem } from '../../platform/http/problem.js';
import { readBody } from '../../platform/http/slow-clients/read-body.js';
import { VISIT_LIMITS } from './visit-limits.js';

/** What a server form, or one of the editors' forms, sent. Nothing in it has been verified yet. */
export type FormPost = Pick<Submission, 'values' | 'files'>;

export function isFormPost({ method, headers }: IncomingMessage): boolean {
  const type = headers['content-type'] ?? '';
  return method === 'POST' && /^(?:application\/x-www-form-urlencoded|multipart\/form-data)\b/i.test(type);
}

/** Whether it is from one of the editors' forms, as against a server form. */
export function isEntry({ values }: FormPost): boolean {
  return values.has(ENTRY_FIELDS.form) && !values.has(STATE_FIELD);
}

/** Throws a RefusedRequest for a post from another site, one that is too large, or one of neither kind of form. */
export async function readFormPost(request: IncomingMessage): Promise<FormPost> {
  checkSameOrigin(request);
  const type = request.headers['content-type'] ?? '';
  const isUpload = /^multipart/i.test(type);
  const bytes = await bytesOf(request, isUpload ? VISIT_LIMITS.uploadBytes : VISIT_LIMITS.formBytes);
  // Counted before parsing, which is what takes the time.
  const separator = isUpload ? `--${boundaryOf(type)}` : '&';
  if (occursMoreThan(VISIT_LIMITS.formFields, separator, bytes))
    throw new RefusedRequest(413, `A form may have ${VISIT_LIMITS.formFields.toLocaleString('en')} fields.`);
  const post = toFormPost(isUpload ? await parseUpload(bytes, type) : new URLSearchParams(bytes.toString()));
  if (isEntry(post) && bytes.length > VISIT_LIMITS.formBytes) throw tooLarge(VISIT_LIMITS.formBytes);
  if (post.values.has(STATE_FIELD) || isEntry(post)) return post;
  throw new RefusedRequest(405, 'This page takes posts only from its own form.');
}

/** For a route whose application has parsed the body already. Undefined if that is of neither kind of form. */
export function parsedFormPost(request: IncomingMessage & { body?: unknown }): FormPost | undefined {
  const { body } = request;
  if (!isFormPost(request) || typeof body !== 'object' || body === null) return undefined;
  if (!(STATE_FIELD in body || ENTRY_FIELDS.form in body)) return undefined;
  checkSameOrigin(request);
  const entries = Object.entries(body).flatMap(([name, value]) =>
    [value].flat().flatMap((one: unknown) => (typeof one === 'string' ? [[name, one] as const] : [])),
  );
  return toFormPost(entries);
}

/** The state's seal is the proof that the visitor's own page made a post. This refuses the plain cases sooner. */
function checkSameOrigin({ headers }: IncomingMessage): void {
  const { origin = 'null', 'sec-fetch-site': site, 'x-forwarded-host': forwarded = '' } = headers;
  // No page can have a browser send this header elsewhere, so it needs no trusted proxy.
  const hosts = [headers.host, ...String(forwarded).split(',')].map(hostnameOf);
  // A page with "Referrer-Policy: no-referrer" posts with the origin "null".
  const isOwn =
    site === undefined
      ? origin === 'null' || hosts.includes(URL.parse(origin)?.hostname ?? '')
      : site === 'same-origin' || site === 'none';
  if (!isOwn) throw new RefusedRequest(403, 'This form can only be sent from its own page.');
}

/** For a post with no seal. Any site can have a browser send the origin "null", so that alone proves nothing. */
export function hidesOrigin({ headers }: IncomingMessage): boolean {
  return headers.origin === 'null' && headers['sec-fetch-site'] === undefined;
}

function hostnameOf(host = ''): string | undefined {
  return URL.parse(`http://${host.trim()}`)?.hostname;
}

async function bytesOf(request: IncomingMessage, mostBytes: number): Promise<Buffer> {
  const bytes = await readBody(request, mostBytes).catch((error: unknown) => {
    if (!(error instanceof Problem)) throw error;
    throw error.status === 413 ? tooLarge(mostBytes) : unreadable();
  });
  if ((request.headers['content-encoding'] ?? 'identity').toLowerCase() !== 'identity') throw unreadable();
  return bytes;
}

async function parseUpload(bytes: Buffer, type: string): Promise<FormData> {
  try {
    // eslint-disable-next-line @typescript-eslint/no-deprecated -- it is for bodies of no known size; this one is bounded
    return await new Response(bytes, { headers: { 'content-type': type } }).formData();
  } catch {
    throw unreadable();
  }
}

function toFormPost(entries: Iterable<readonly [string, string | File]>): FormPost {
  const values = new URLSearchParams();
  const files = new Map<string, File[]>();
  for (const [name, value] of entries) {
    // No browser sends a NUL, and no database would take it.
    if (typeof value === 'string') values.append(name, value.replaceAll('\0', '\uFFFD'));
    else if (value.name !== '') files.set(name, [...(files.get(name) ?? []), value]);
  }
  return { values, files };
}

function occursMoreThan(most: number, text: string, bytes: Buffer): boolean {
  let count = 0;
  for (let at = bytes.indexOf(text); at >= 0 && count <= most; at = bytes.indexOf(text, at + 1)) count++;
  return count > most;
}

/** As the parser will read it. */
function boundaryOf(type: string): string {
  try {
    return new MIMEType(type).params.get('boundary') ?? '';
  } catch {
    throw unreadable();
  }
}

function tooLarge(mostBytes: number): RefusedRequest {
  return new RefusedRequest(413, `A form may hold ${mostBytes.toLocaleString('en')} bytes.`);
}

function unreadable(): RefusedRequest {
  return new RefusedRequest(400, 'The form could not be read. Go back and send it again.');
}
