import { STEPS } from '../basics/budget.js';
import { BLOCKED_URL, escapeHtml, isSafeUrl } from '../basics/escapers.js';
import { isTruthy } from '../basics/values.js';
import type { Origin } from '../evaluation/renderer.js';
import { URL_ATTRIBUTES } from '../templates/escaping/html-scanner.js';
import type { Fragment } from '../templates/fragment.js';
import type { ElementNode } from '../templates/outline.js';
import { parseAttributes } from '../templates/tags.js';
import { maybeContextOf, STATE, StateBag } from '../tree/control-state.js';
import type { Control } from './control.js';

export type AttributeValue = string | number | boolean | null | undefined;
export type AttributeValues = Readonly<Record<string, AttributeValue>>;

export const MARKUP = Symbol('markup');
export const TO_MAP = Symbol('toMap');

const NONE: ReadonlyMap<string, string> = new Map();

/** HTML reads these as true whatever their value. On a server element, "false" turns them off. */
const BOOLEAN = new Set(
  (
    'allowfullscreen async autofocus autoplay checked controls default defer disabled formnovalidate hidden inert ' +
    'ismap loop multiple muted nomodule novalidate open playsinline readonly required reversed selected'
  ).split(' '),
);
const SERVER_FLAGS = new Set(['visible', 'causesvalidation', 'autopostback']);
const SERVER_ONLY =
  /^(?:runat|visible|clientidmode|enableviewstate|causesvalidation|validationgroup|autopostback|onserver\w+)$/;
const NAME = /^[^\s"'<>/=\p{Cc}]+$/u;
const KEY = 'attribute:';

export interface ElementMarkup {
  readonly node: ElementNode;
  readonly startTag: Fragment;
  readonly origin: Origin;
}

/** An element's attributes: those of its markup, with their expressions as they are now, under any that code set. */
export class Attributes {
  [MARKUP]: ElementMarkup | undefined;
  #computed = NONE;
  #computedAsOf = NaN;

  constructor(private readonly control: Control) {}

  get(name: string): string | undefined {
    const key = name.toLowerCase();
    const set = this.control[STATE].bag?.get(KEY + key) as string | null | undefined;
    const value = set === undefined ? this.#written(key) : (set ?? undefined);
    return BOOLEAN.has(key) && value?.toLowerCase() === 'false' ? undefined : value;
  }

  has(name: string): boolean {
    return this.get(name) !== undefined;
  }

  /** Null and undefined remove it. The value is escaped, and a URL that could run script is replaced. */
  set(name: string, value: AttributeValue): void {
    if (!NAME.test(name)) throw new TypeError(`"${name.slice(0, 100)}" cannot name an attribute.`);
    const key = name.toLowerCase();
    let text = value === undefined || value === null ? null : String(value);
    if (text !== null && URL_ATTRIBUTES.has(key) && !isSafeUrl(text) && !isImageData(key, text))
      text = BLOCKED_URL;
    const node = this[MARKUP]?.node;
    const written = node?.attributes.get(key) ?? (node?.startTag.length ? undefined : null);
    StateBag.of(this.control).set(KEY + key, text, written);
  }

  remove(name: string): void {
    this.set(name, null);
  }

  /** What its expression gives, as it is, where the whole attribute is one `{{…}}`. Otherwise as `get`. */
  value(name: string): unknown {
    const markup = this[MARKUP];
    const isSet = this.control[STATE].bag?.get(KEY + name.toLowerCase()) !== undefined;
    const binding = isSet ? undefined : markup?.node.bindings.get(name.toLowerCase());
    return binding === undefined ? this.get(name) : markup?.origin.evaluate(binding);
  }

  [Symbol.iterator](): Iterator<[name: string, value: string]> {
    return this[TO_MAP]()[Symbol.iterator]();
  }

  [TO_MAP](): Map<string, string> {
    const all = new Map<string, string>();
    const add = (name: string): void => {
      const value = this.get(name);
      if (value !== undefined) all.set(name, value);
    };
    for (const name of this.#allWritten().keys()) add(name);
    for (const key of this.control[STATE].bag?.keys() ?? [])
      if (key.startsWith(KEY)) add(key.slice(KEY.length));
    return all;
  }

  #written(key: string): string | undefined {
    const markup = this[MARKUP];
    const fixed = markup?.node.attributes.get(key);
    if (markup === undefined || fixed !== undefined || markup.node.computed?.has(key) === false) return fixed;
    const binding = BOOLEAN.has(key) || SERVER_FLAGS.has(key) ? markup.node.bindings.get(key) : undefined;
    if (binding === undefined) return this.#allWritten().get(key);
    const value = markup.origin.evaluate(binding);
    return String(isTruthy(value) && value !== 'false');
  }

  /** A tag with expressions is rendered like any markup, so each value gets its escaper, and is then read back. */
  #allWritten(): ReadonlyMap<string, string> {
    const markup = this[MARKUP];
    if (markup === undefined || markup.startTag.isEmpty) return markup?.node.attributes ?? this.#computed;
    const context = maybeContextOf(this.control);
    if (this.#computedAsOf !== context?.dataVersion) {
      const tag = markup.origin.render(markup.startTag);
      context?.budget.step(STEPS.parser + tag.length * STEPS.parsing);
      this.#computed = parseAttributes(tag);
      this.#computedAsOf = context?.dataVersion ?? NaN;
    }
    return this.#computed;
  }
}

/** Whether an attribute that is on by default has been turned off. */
export function isOff(attributes: Attributes, name: string): boolean {
  return attributes.get(name)?.trim().toLowerCase() === 'false';
}

export function writeStartTag(tagName: string, attributes: Iterable<readonly [string, string]>): string {
  let html = `<${tagName}`;
  for (const [name, value] of attributes) {
    if (SERVER_ONLY.test(name)) continue;
    const isBare = BOOLEAN.has(name) && (value === '' || value === 'true');
    html += isBare ? ` ${name}` : ` ${name}="${escapeHtml(value)}"`;
  }
  return `${html}>`;
}

function isImageData(name: string, url: string): boolean {
  return name === 'src' && /^data:image\/(?:png|jpeg|gif|webp|avif)[;,]/i.test(url);
}
