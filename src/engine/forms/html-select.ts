import type { DefaultTreeAdapterTypes } from 'parse5';
import { escapeHtml } from '../basics/escapers.js';
import { type AttributeValues, writeStartTag } from '../controls/attributes.js';
import { parseWithin, textOf } from '../controls/html-control.js';
import { STATE, StateBag } from '../tree/control-state.js';
import { unknownChoice, withPlainLineEnds } from '../tree/visitor.js';
import { type FieldTraits, HtmlField, SHOWN, TRAITS, VALUES } from './html-field.js';

export interface SelectOption {
  readonly value: string;
  readonly text: string;
}

/** An option as it stands in the select's HTML. */
interface WrittenOption extends SelectOption {
  readonly attributes: Map<string, string>;
  readonly isDisabled: boolean;
  /** The offsets of its start tag. */
  readonly start: number;
  readonly end: number;
}

const START_TAG = '<select>';

/** `<select>`. Its options come from its markup, where `{{#each}}` can write them, and from code. */
export class HtmlSelect extends HtmlField {
  readonly [TRAITS]: FieldTraits = {
    defaults: () => this.#selectedInMarkup(),
    choices: () => this.#read().options.flatMap(({ value, isDisabled }) => (isDisabled ? [] : value)),
    posted: ({ values }, name, choices = []) => {
      if (!values.has(name) && !this.attributes.has('multiple')) return undefined;
      const [posted, known] = [new Set(values.getAll(name).map(withPlainLineEnds)), new Set(choices)];
      if ([...posted].every((value) => known.has(value)))
        return [...known].filter((value) => posted.has(value));
      throw unknownChoice();
    },
  };
  #lastRead: { readonly html: string; readonly options: readonly WrittenOption[] } | undefined;

  constructor(attributes?: AttributeValues) {
    super('select', attributes);
  }

  /** The first selected value, or "" if there is none. */
  get value(): string {
    return this[VALUES][0] ?? '';
  }

  set value(value: string) {
    this[VALUES] = [value];
  }

  get values(): readonly string[] {
    return this.attributes.has('multiple') ? this[VALUES] : this[VALUES].slice(0, 1);
  }

  set values(values: readonly string[]) {
    this[VALUES] = values;
  }

  /** Setting them replaces those that code set before. They follow the ones in the markup. */
  get options(): readonly SelectOption[] {
    return this.#read().options.map(({ value, text }) => ({ value, text }));
  }

  set options(options: readonly SelectOption[]) {
    StateBag.of(this).set(
      'options',
      options.map(({ value, text }) => [value, text]),
    );
  }

  protected override renderChildren(): string {
    const { html, options } = this.#read();
    const selected = new Set(this[SHOWN]);
    let [result, copied] = ['', 0];
    for (const { value, attributes, isDisabled, start, end } of options) {
      // A disabled option that the markup selects is a prompt, which stays until something is chosen.
      const isSelected =
        selected.has(value) || (isDisabled && selected.size === 0 && attributes.has('selected'));
      if (isSelected === attributes.has('selected')) continue;
      const others = [...attributes].filter(([name]) => name !== 'selected');
      result +=
        html.slice(copied, start) +
        writeStartTag('option', isSelected ? [...others, ['selected', '']] : others);
      copied = end;
    }
    return result + html.slice(copied);
  }

  /** What a browser would post if the visitor left it alone. */
  #selectedInMarkup(): string[] {
    const { options } = this.#read();
    const marked = options.filter(({ attributes }) => attributes.has('selected'));
    const single = marked.at(-1) ?? options.find(({ isDisabled }) => !isDisabled);
    const selected = this.attributes.has('multiple') || single === undefined ? marked : [single];
    return selected.flatMap(({ value, isDisabled }) => (isDisabled ? [] : value));
  }

  #read(): { readonly html: string; readonly options: readonly WrittenOption[] } {
    const added = (this[STATE].bag?.get('options') ?? []) as [value: string, text: string][];
    const html =
      super.renderChildren() +
      added
        .map(([value, text]) => `<option value="${escapeHtml(value)}">${escapeHtml(text)}</option>`)
        .join('');
    if (this.#lastRead?.html === html) return this.#lastRead;
    const options = optionsIn(parseWithin(this, START_TAG + html, true), false);
    return (this.#lastRead = { html, options });
  }
}

function optionsIn(node: DefaultTreeAdapterTypes.Node, inDisabledGroup: boolean): WrittenOption[] {
  if (!('childNodes' in node)) return [];
  const attributes = new Map('attrs' in node ? node.attrs.map(({ name, value }) => [name, value]) : []);
  const isDisabled = inDisabledGroup || attributes.has('disabled');
  const tag = 'tagName' in node && node.tagName === 'option' ? node.sourceCodeLocation?.startTag : undefined;
  if (tag === undefined) return node.childNodes.flatMap((child) => optionsIn(child, isDisabled));
  const text = textOf(node)
    .replace(/[ \t\n\f\r]+/g, ' ')
    .replace(/^ | $/g, '');
  const [start, end] = [tag.startOffset - START_TAG.length, tag.endOffset - START_TAG.length];
  return [{ value: attributes.get('value') ?? text, text, attributes, isDisabled, start, end }];
}
