import { createHash } from 'node:crypto';
import type { SavedValues } from '../controls/view-state.js';
import { RefusedRequest } from '../basics/errors.js';

export const STATE_FIELD = '__VIEWSTATE';

/** A field as the visitor was given it. */
export type FieldRecord = readonly [
  /** Tells whether they changed it. */
  fingerprint: string,
  /** For a choice: the values that it could post. */
  offered?: readonly string[],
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

export function notOffered(): RefusedRequest {
  return new RefusedRequest(403, 'The form was sent with a choice that this page did not offer.');
}
