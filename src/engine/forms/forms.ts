import type { Submitter } from './buttons.js';
import type { HtmlField } from './html-field.js';
import type { HtmlInput } from './html-input.js';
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
  readonly #radios = new Map<string, HtmlInput[]>();
  #indexed = 0;

  /** The radio buttons of one's group, itself included. */
  radiosLike(radio: HtmlInput): readonly HtmlInput[] {
    for (; this.#indexed < this.fields.length; this.#indexed++) {
      const field = this.fields[this.#indexed] as HtmlInput;
      if (field.tagName !== 'input' || field.type !== 'radio') continue;
      const group = this.#radios.get(field.postedName);
      if (group === undefined) this.#radios.set(field.postedName, [field]);
      else group.push(field);
    }
    return this.#radios.get(radio.postedName) ?? [radio];
  }
}
