/** What a render can learn of the one who asked for it, and what it can say back. The server provides it. */
import type { Json, Storable } from '../controls/view-state.js';
import { RefusedRequest } from '../basics/errors.js';
import type { FormState, Submission } from '../forms/form-state.js';
import type { PageOptions } from '../basics/page-options.js';

export interface PageRequest {
  readonly method: string;
  /** With the base path and without the query. A page's is its own, however the visitor spelled it. */
  readonly path: string;
  /** These two are held to request validation when they are read. `form` leaves out what server controls posted. */
  readonly query: URLSearchParams;
  readonly form: URLSearchParams;
  readonly headers: Headers;
  readonly cookies: Readonly<Record<string, string | undefined>>;
}

export interface PageResponse {
  status: number;
  readonly headers: Headers;
  encoding: PageOptions['encoding'];
  /** Sends the visitor on once the current hook returns. Only unload runs after it. "~/" is the site's root. */
  redirect(url: string): void;
}

/** One visitor's values, on any node. They are stored when the request has succeeded. */
export interface Session {
  get(key: string): Json | undefined;
  set<Value>(key: string, value: Value & Storable<Value>): void;
  delete(key: string): void;
  /** Keeps the values under a new cookie. Call it when someone signs in. */
  regenerate(): void;
  /** Forgets everything. */
  abandon(): void;
}

export interface Visitor {
  readonly request: PageRequest;
  readonly session: Session;
  /** Present on a postback, whose state the server has verified. */
  readonly submission: Submission | undefined;
  /** The page's own address, with its query, relative to itself. */
  readonly formAction: string;
  /** The text of the hidden field, which only this visitor can send back, and only to this page. */
  seal(state: FormState): string;
}

/** The rule of ASP.NET's request validation: the start of a tag, a comment or a character reference. */
export function looksLikeMarkup(text: string): boolean {
  return /<[a-z!/?]|&#/i.test(text);
}

export function checkParameters(parameters: URLSearchParams): URLSearchParams {
  for (const [name, value] of parameters) {
    if (!looksLikeMarkup(name) && !looksLikeMarkup(value)) continue;
    const field = name.slice(0, 60).toWellFormed();
    throw new RefusedRequest(400, `"${field}" holds what looks like HTML, which this page does not accept.`);
  }
  return parameters;
}
