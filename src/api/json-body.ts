import express, { type NextFunction, type Request, type Response } from 'express';
import { Problem } from './problem.js';

const MOST_BODY_BYTES = 5_000_000;
const DEEPEST_JSON = 32;
const JSON_TYPES = ['application/json', 'application/*+json'];
const UNSTORABLE = 'holds a NUL character or half of a surrogate pair, which cannot be stored';

const readBytes = express.raw({ type: () => true, limit: MOST_BODY_BYTES });

/** Parses a JSON body, and refuses by name whatever Postgres or a JavaScript object could not keep whole. */
export function jsonBody(request: Request, response: Response, next: NextFunction): void {
  readBytes(request, response, (error?: unknown) => {
    try {
      if (error !== undefined) throw readFailure(error);
      if (request.originalUrl.includes('%00'))
        throw Problem.of('invalid-request', 'The URL holds a NUL character.');
      const bytes: unknown = request.body;
      request.body = Buffer.isBuffer(bytes) && bytes.length > 0 ? parse(bytes, request) : {};
    } catch (problem) {
      next(problem);
      return;
    }
    next();
  });
}

function readFailure(error: unknown): Problem {
  const { status, message } = error as { status?: number; message: string };
  return status === 413
    ? Problem.of(
        'request-too-large',
        `A request body may have ${MOST_BODY_BYTES.toLocaleString('en')} bytes.`,
      )
    : Problem.of('invalid-request', `The request body cannot be read: ${message}.`);
}

function parse(bytes: Buffer, request: Request): unknown {
  if (request.is(JSON_TYPES) === false) {
    throw Problem.of(
      'unsupported-media-type',
      'Send the body as JSON, with "Content-Type: application/json".',
    );
  }
  let body: unknown;
  const text = decode(bytes, request.get('content-type') ?? '');
  try {
    body = JSON.parse(text);
  } catch (error) {
    throw Problem.of(
      'invalid-json',
      `The body is not valid JSON: ${(error as Error).message.toWellFormed()}.`,
    );
  }
  checkValue(body, []);
  return body;
}

/** A byte order mark decides, then a declared charset, then UTF-8. Nothing is guessed. */
function decode(bytes: Buffer, contentType: string): string {
  const marked = { fffe: 'utf-16le', feff: 'utf-16be', efbb: 'utf-8' }[bytes.toString('hex', 0, 2)];
  const charset = marked ?? /;\s*charset="?([\w-]+)/i.exec(contentType)?.[1] ?? 'utf-8';
  try {
    return new TextDecoder(charset, { fatal: true }).decode(bytes);
  } catch {
    const remedy =
      'Save it as UTF-8, or name its encoding: "Content-Type: application/json; charset=windows-1252".';
    throw Problem.of('invalid-json', `The body cannot be read as ${charset}. ${remedy}`);
  }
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
