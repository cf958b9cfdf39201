import type { Submitter } from './buttons.js';
import type { HtmlField } from './html-field.js';
import type { Validator } from './validator.js';

/** What a partial postback sends in place of the page. */
export interface PartialUpdate {
  /** The inner HTML of each panel, by client id. */
  readonly panels: readonly (readonly [id: string, html: string])[];
  /** The hidden field of each form, by the form's name. */
  readonly states: readonly (readonly [form: string, state: string])[];
}

/** The controls of one render that take part in postbacks. Each joins at its init. */
export class Forms {
  readonly fields: HtmlField[] = [];
  readonly buttons: Submitter[] = [];
  readonly validators: Validator[] = [];
  readonly panels = new Map<string, string>();
  readonly states = new Map<string, string>();
  hasScript = false;
}
