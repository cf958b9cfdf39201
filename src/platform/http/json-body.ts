import type { Request, RequestHandler } from 'express';
import { decodeText, encodingNamed } from '../text/decode-text.js';
import { Problem } from './problem.js';
import { charsetOf, readBytes } from './uploads.js';

const MOST_BODY_BYTES = 5_000_000;
const DEEPEST_JSON = 32;
const JSON_TYPES = ['application/json', 'application/*+json'];
const UNSTORABLE = 'holds a NUL character or half of a surrogate pair, which cannot be stored';

/** A body may hold one value for this many of the bytes that it may have. */
const BYTES_PER_VALUE = 50;

/**
 * Parses a JSON body, and refuses by name whatever Postgres or a JavaScript object could not keep whole. A POST or PUT
 * to one of the `uploads` is left for its route to read.
 */
export function jsonBody(uploads: readonly RegExp[]): RequestHandler {
  return async (request, _response, next) => {
    if (request.originalUrl.includes('%00'))
      throw Problem.of('invalid-request', 'The URL holds a NUL character.');
    const isUpload =
      ['POST', 'PUT'].includes(request.method) && uploads.some((path) => path.test(request.path));
    if (!isUpload) await readJsonBody(request, MOST_BODY_BYTES);
    next();
  };
}

export async function readJsonBody(request: Request, mostBytes: number): Promise<void> {
  const bytes = await readBytes(request, mostBytes);
  request.body = bytes.length > 0 ? parse(bytes, request, mostBytes) : {};
}

function parse(bytes: Buffer, request: Request, mostBytes: number): unknown {
  if (request.is(JSON_TYPES) === false) {
    throw Problem.of(
      'unsupported-media-type',
      'Send the body as JSON, with "Content-Type: application/json".',
    );
  }
  let body: unknown;
  const text = textOf(bytes, charsetOf(request) ?? 'utf-8');
  checkValueCount(text, mostBytes);
  try {
    body = JSON.parse(text);
  } catch (error) {
    throw Problem.of('invalid-json', `The body is not valid JSON: ${(error as Error).message}.`);
  }
  checkValue(body, []);
  return body;
}

function textOf(bytes: Buffer, charset: string): string {
  const named = encodingNamed(charset);
  const decoded = named === undefined ? undefined : decodeText(bytes, named);
  if (decoded !== undefined && decoded.fault === undefined) return decoded.text;
  const remedy =
    'Save it as UTF-8, or name its encoding: "Content-Type: application/json; charset=windows-1252".';
  throw Problem.of('invalid-json', `The body cannot be read as ${decoded?.encoding ?? charset}. ${remedy}`);
}

function checkValue(value: unknown, path: string[]): void {
  const refuse = (problem: string): Problem => {
    const field = path.join('.').slice(0, 200).toWellFormed();
    return Problem.of('invalid-request', `"${field}" ${problem}.`, { field });
  };
  if (typeof value === 'string' && !isStorable(value)) throw refuse(UNSTORABLE);
  if (typeof value === 'number' && !Number.isFinite(value)) throw refuse('is too large a number');
  if (typeof value !== 'object' || value === null) return;
  if (path.length >= DEEPEST_JSON) throw refuse(`is nested more than ${DEEPEST_JSON} deep`);
  for (const [key, item] of Object.entries(value)) {
    path.push(key);
    if (!isStorable(key)) throw refuse(UNSTORABLE);
    if (key === '__proto__') throw refuse('is a name that cannot be used');
    checkValue(item, path);
    path.pop();
  }
}

function isStorable(text: string): boolean {
  return !text.includes('\0') && text.isWellFormed();
}

/** Counts before parsing: millions of tiny values fit in a body, and checking them would hold the thread for seconds. */
function checkValueCount(json: string, mostBytes: number): void {
  const most = mostBytes / BYTES_PER_VALUE;
  const signs = /[,"]|[[{](?!\s*[\]}])/g;
  for (let values = 1; signs.test(json);) {
    if (json[signs.lastIndex - 1] === '"') signs.lastIndex = endOfString(json, signs.lastIndex);
    else if (++values > most)
      throw Problem.of(
        'request-too-large',
        `A request body may hold ${most.toLocaleString('en')} JSON values.`,
      );
  }
}

function endOfString(json: string, from: number): number {
  for (let quote = json.indexOf('"', from); quote >= 0; quote = json.indexOf('"', quote + 1)) {
    let before = quote - 1;
    while (json[before] === '\\') before--;
    if ((quote - before) % 2 === 1) return quote + 1;
  }
  return json.length;
}
