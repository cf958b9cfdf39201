/** What a render can learn of the one who asked for it, and what it can say back. The server provides it. */
import { createHash } from 'node:crypto';
import { RefusedRequest } from '../basics/errors.js';
import type { PageOptions } from '../basics/page-options.js';
import type { Json, Storable } from '../basics/values.js';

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

export type SavedValues = readonly (readonly [key: string, value: Json])[];

export const STATE_FIELD = '__VIEWSTATE';

/** A field as the visitor was given it. */
export type FieldRecord = readonly [
  /** Tells whether they changed it. */
  fingerprint: string,
  /** For a choice: the values that it could post. */
  choices?: readonly string[],
  /** For a radio button: its group's name, under which it posts. */
  postedAs?: string,
];

/** A validator, by the name of its field or else its own. */
export type Check = readonly [name: string, group: string];

/** What a form carries from one request to the next. Controls go by their posted names. */
export interface FormState {
  /** Of the page and its layouts. */
  readonly version: string;
  /** Only these take what is posted, and only these buttons raise events. */
  readonly fields: readonly (readonly [name: string, record: FieldRecord])[];
  readonly buttons: readonly string[];
  readonly checks: readonly Check[];
  /** The fields whose values the visitor does not see, such as passwords. Where this is absent, any may be one. */
  readonly unseen?: readonly string[];
  /** What each repeater's row that has no key stood for. */
  readonly rows?: readonly (readonly [name: string, mark: string])[] | undefined;
  /** The view state. */
  readonly changes: readonly (readonly [name: string, values: SavedValues])[];
}

export interface Submission {
  readonly state: FormState;
  readonly values: URLSearchParams;
  readonly files: ReadonlyMap<string, readonly File[]>;
  /** Only its update panels will be sent back. */
  readonly isPartial: boolean;
}

export function fingerprintOf(values: readonly string[]): string {
  return createHash('sha256').update(JSON.stringify(values)).digest('base64url').slice(0, 11);
}

/** Browsers post every line end as CR LF, whatever they were given. */
export function withPlainLineEnds(text: string): string {
  return text.replace(/\r\n?/g, '\n');
}

export function unknownChoice(): RefusedRequest {
  return new RefusedRequest(403, 'The form was sent with a choice that this page did not offer.');
}
