import { type DefaultTreeAdapterTypes, parseFragment } from 'parse5';
import { STEPS } from '../basics/budget.js';
import { escapeHtml } from '../basics/escapers.js';
import { URL_ATTRIBUTES } from '../templates/escaping/html-scanner.js';
import { TAG_NAME, VOID_ELEMENTS } from '../templates/tags.js';
import {
  ancestorsOf,
  maybeContextOf,
  RESTORE,
  STATE,
  StateBag,
  type TreeNode,
} from '../tree/control-state.js';
import { detach } from '../tree/phases.js';
import type { RenderContext } from '../tree/render-context.js';
import { Attributes, type AttributeValues, isOff, MARKUP, TO_MAP, writeStartTag } from './attributes.js';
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
    detach(this[STATE], ({ role }) => role === 'markup');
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
