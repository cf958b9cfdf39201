import { type DefaultTreeAdapterTypes, parseFragment } from 'parse5';
import { BLOCKED_URL, escapeHtml, isSafeUrl } from '../basics/escapers.js';
import { STEPS } from '../basics/limits.js';
import { isTruthy } from '../basics/values.js';
import type { Origin } from '../evaluation/evaluate.js';
import type { Fragment } from '../templates/fragment.js';
import { URL_ATTRIBUTES } from '../templates/html-scanner.js';
import type { ElementNode } from '../templates/outline.js';
import { parseAttributes, TAG_NAME, VOID_ELEMENTS } from '../templates/tags.js';
import {
  ancestorsOf,
  maybeContextOf,
  RESTORE,
  STATE,
  StateBag,
  type TreeNode,
} from '../tree/control-state.js';
import { removeChildren } from '../tree/phases.js';
import type { RenderContext } from '../tree/render-context.js';
import { Control } from './control.js';

/** Changes the attributes that are about to be written. It may return another tag to write them in. */
export const WRITE = Symbol('write');

/** They hold ids, which on a server element may be those of controls. */
const ID_REFERENCES = ['for', 'list', 'aria-controls', 'aria-describedby', 'aria-labelledby'];

/** Any element with `runat="server"`, or one made in code. */
export class HtmlControl<Event extends string = never> extends Control<Event> {
  readonly attributes: Attributes = new Attributes(this);
  readonly #tagName: string;

  /** An `id` among the attributes is the control's id. */
  constructor(tagName = 'div', attributes?: AttributeValues) {
    super();
    if (!TAG_NAME.test(tagName)) throw new TypeError(`"${tagName.slice(0, 100)}" cannot name an element.`);
    this.#tagName = tagName.toLowerCase();
    if (attributes === undefined) return;
    for (const [name, value] of Object.entries(attributes)) {
      if (name !== 'id') this.attributes.set(name, value);
      else if (value !== undefined && value !== null) this.id = String(value);
    }
  }

  get tagName(): string {
    return this.#tagName;
  }

  override get visible(): boolean {
    const set = this[STATE].bag?.get('visible');
    return set === undefined ? !isOff(this.attributes, 'visible') : set !== false;
  }

  override set visible(visible: boolean) {
    const isBound = this.attributes[MARKUP]?.startTag.isEmpty === false;
    StateBag.of(this).set('visible', visible, isBound ? undefined : !isOff(this.attributes, 'visible'));
  }

  /** Setting it replaces the children, and writes the HTML as it is. */
  get innerHtml(): string {
    return this.renderChildren();
  }

  set innerHtml(html: string) {
    this.clear();
    StateBag.of(this).set('html', html);
  }

  /** Setting it replaces the children, and escapes the text. */
  get innerText(): string {
    return textOf(parseFragment(this.innerHtml));
  }

  set innerText(text: string) {
    this.innerHtml = escapeHtml(text);
  }

  override clear(): void {
    super.clear();
    this[STATE].bag?.forget('html');
  }

  protected override render(): string {
    const attributes = this.attributes[TO_MAP]();
    if (this.id !== undefined) attributes.set('id', this.clientId);
    for (const [name, value] of attributes) {
      if (URL_ATTRIBUTES.has(name)) attributes.set(name, this.resolveClientUrl(value));
      else if (ID_REFERENCES.includes(name)) attributes.set(name, toClientIds(this, value));
    }
    // The children come first, as a form's attributes depend on what it holds.
    const inside = VOID_ELEMENTS.has(this.#tagName) ? undefined : this.renderChildren();
    const tagName = this[WRITE]?.(attributes) ?? this.#tagName;
    const startTag = writeStartTag(tagName, attributes);
    maybeContextOf(this)?.budget.step(STEPS.element + startTag.length * STEPS.rewriting);
    return inside === undefined ? startTag : `${startTag}${inside}</${tagName}>`;
  }

  protected override renderChildren(): string {
    return ((this[STATE].bag?.get('html') as string | undefined) ?? '') + super.renderChildren();
  }

  [WRITE]?(attributes: Map<string, string>): string | undefined;

  /** What an earlier request replaced stays replaced. */
  override [RESTORE](): void {
    super[RESTORE]();
    if (this[STATE].bag?.get('html') === undefined) return;
    removeChildren(this[STATE], ({ role }) => role === 'markup');
  }
}

/** A control made of others, with ids of their own. Extend it, and add them in `createChildControls`. */
export class CompositeControl<Event extends string = never> extends HtmlControl<Event> {
  constructor(tagName?: string, attributes?: AttributeValues) {
    super(tagName, attributes);
    this[STATE].role = 'container';
    this[STATE].namePrefix = 'control';
  }
}

export class HtmlImage extends HtmlControl {
  constructor(attributes?: AttributeValues) {
    super('img', attributes);
  }

  /** As it was given. A leading "~/" is resolved when it is written. */
  get src(): string {
    return this.attributes.get('src') ?? '';
  }

  set src(url: string) {
    this.attributes.set('src', url);
  }

  get alt(): string {
    return this.attributes.get('alt') ?? '';
  }

  set alt(text: string) {
    this.attributes.set('alt', text);
  }
}

/** The server form that a control stands in. */
export function formOf(control: TreeNode): Control | undefined {
  for (const above of ancestorsOf(control))
    if (above instanceof HtmlControl && above.tagName === 'form') return above;
  return undefined;
}

/** By its own attribute, or by that of a server fieldset around it. */
export function isDisabled(control: HtmlControl): boolean {
  const disables = (above: TreeNode): boolean =>
    above instanceof HtmlControl && above.tagName === 'fieldset' && above.attributes.has('disabled');
  return control.attributes.has('disabled') || [...ancestorsOf(control)].some(disables);
}

/** The controls of a class that have had their init, in that order. It holds for those that always have a name. */
export function controlsOf<Found extends HtmlControl>(
  { named }: RenderContext,
  type: abstract new (...args: never[]) => Found,
): Found[] {
  return named.filter((control): control is Found => control instanceof type);
}

/** A list of ids, with each that is a control's turned into its client id. */
export function toClientIds(from: Control, ids: string): string {
  return ids.replace(/\S+/g, (id) => {
    const target = from.findControl(id);
    return target instanceof HtmlControl ? target.clientId : id;
  });
}

export function textOf(node: DefaultTreeAdapterTypes.Node): string {
  if ('value' in node) return node.value;
  return 'childNodes' in node ? node.childNodes.map(textOf).join('') : '';
}

/** Parses HTML that a control has rendered, and charges the render for that. */
export function parseWithin(
  control: Control,
  html: string,
  sourceCodeLocationInfo = false,
): DefaultTreeAdapterTypes.Node {
  maybeContextOf(control)?.budget.step(STEPS.parser + html.length * STEPS.parsing);
  return parseFragment(html, { sourceCodeLocationInfo });
}

type AttributeValue = string | number | boolean | null | undefined;
export type AttributeValues = Readonly<Record<string, AttributeValue>>;

export const MARKUP = Symbol('markup');
const TO_MAP = Symbol('toMap');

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
class Attributes {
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
