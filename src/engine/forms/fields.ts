/** The server controls that hold a value: inputs, text areas and selects. */
import type { DefaultTreeAdapterTypes } from 'parse5';
import { escapeHtml } from '../basics/escapers.js';
import {
  type AttributeValues,
  formOf,
  HtmlControl,
  isDisabled,
  isOff,
  parseWithin,
  textOf,
  WRITE,
  writeStartTag,
} from '../controls/html-control.js';
import {
  contextOf,
  isShown,
  maybeContextOf,
  RESTORE,
  STATE,
  StateBag,
  type TreeNode,
} from '../tree/control-state.js';
import { clientIdOf, namingContainerOf, postedNameOf, toNamePart } from '../tree/naming.js';
import { postBackOf } from '../tree/post-back.js';
import type { RenderContext } from '../tree/render-context.js';
import {
  type FieldRecord,
  fingerprintOf,
  looksLikeMarkup,
  type Submission,
  unknownChoice,
  withPlainLineEnds,
} from '../tree/visitor.js';

export const SETTLE = Symbol('settle');
export const SAVE = Symbol('save');
export const SAVE_AS_POSTED = Symbol('saveAsPosted');
const VALUES = Symbol('values');
const SHOWN = Symbol('shown');
const TRAITS = Symbol('traits');

/** What tells one kind of field from another. */
interface FieldTraits {
  /** What its markup gives it now. */
  defaults(): readonly string[];
  /** Undefined if the post says nothing of it. */
  posted(
    submission: Submission,
    name: string,
    choices: readonly string[] | undefined,
  ): readonly string[] | undefined;
  /** For a choice: all that it can post. */
  choices?(): readonly string[];
  /** Its value is never written back, kept or inspected. */
  readonly isSecret?: boolean;
}

/** What inputs, selects and text areas share: a value that the visitor, code and data binding can all give. */
export abstract class HtmlField extends HtmlControl<'change'> {
  abstract value: string;
  abstract readonly [TRAITS]: FieldTraits;
  /** What the visitor sent, or code set. */
  #own: readonly string[] | undefined;
  /** What code set at init or in data binding, which replaces the markup's value and no more. */
  #bound: readonly string[] | undefined;
  /** The visitor's value was the bound one, so it goes on following the data. */
  #followsData = false;
  /** What request validation kept from code. It is shown again, so that it is not lost. */
  #rejected: readonly string[] | undefined;
  #asPosted: FieldRecord | undefined;

  constructor(tagName: string, attributes?: AttributeValues) {
    super(tagName, attributes);
    this[STATE].namePrefix = tagName;
  }

  /** Its name in a post. */
  get postedName(): string {
    return postedNameOf(this);
  }

  get disabled(): boolean {
    return this.attributes.has('disabled');
  }

  set disabled(disabled: boolean) {
    this.attributes.set('disabled', disabled ? '' : null);
  }

  /** Drops what was typed or set, so that it shows what its markup gives. */
  reset(): void {
    this.#own = undefined;
  }

  get [VALUES](): readonly string[] {
    const follows = this.#followsData && contextOf(this).hasPreRendered;
    return (follows ? undefined : this.#own) ?? this.#defaults();
  }

  set [VALUES](values: readonly string[]) {
    const context = maybeContextOf(this);
    if (context?.isTracking !== true || context.phase === 'dataBinding') this.#bound = values;
    else [this.#own, this.#followsData] = [values, false];
  }

  get [SHOWN](): readonly string[] {
    return this[TRAITS].isSecret === true ? [''] : (this.#rejected ?? this[VALUES]);
  }

  override [RESTORE](): void {
    super[RESTORE]();
    const postBack = postBackOf(this);
    this.#own = (this[STATE].bag?.get('values') as string[] | undefined) ?? this.#own;
    this[STATE].bag?.forget('values');
    const found = postBack?.recordOf(this);
    if (postBack === undefined || found === undefined) return;

    const [name, [fingerprint, choices, postedAs = name]] = found;
    const traits = this[TRAITS];
    const posted = traits.posted(postBack.submission, postedAs, choices);
    const shown = posted === undefined ? fingerprint : fingerprintOf(posted);
    this.#asPosted = recordOf(shown, choices, postedAs === name ? undefined : postedAs);
    if (posted === undefined) return;
    const isOpenText = traits.isSecret !== true && choices === undefined;
    if (contextOf(this).options.validateRequest && isOpenText && posted.some(looksLikeMarkup)) {
      this.#rejected = posted;
      const cause = `Request validation refused the value of "${name}".`;
      postBack.refusal = { reason: 'markup', status: 400, cause };
      return;
    }
    this.#own = posted;
    const isUncheckedRadio = postedAs !== name && posted.length === 0;
    if (fingerprintOf(posted) !== fingerprint && !isUncheckedRadio) postBack.changed.push(this);
  }

  /** Called before the events. */
  [SETTLE](): void {
    if (this.#own === undefined || !isShown(this)) return;
    this.#followsData = fingerprintOf(this.#own) === fingerprintOf(this.#defaults());
  }

  /** Its record, if the visitor can post it. If not, view state keeps its value until they can. */
  [SAVE](isInForm: boolean): FieldRecord | undefined {
    const traits = this[TRAITS];
    if (isInForm && !isDisabled(this) && !this.attributes.has('readonly')) {
      const group = this.postedName === postedNameOf(this) ? undefined : this.postedName;
      return recordOf(fingerprintOf(this[SHOWN]), traits.choices?.(), group);
    }
    if (this.#own !== undefined && traits.isSecret !== true && !this.#followsData)
      StateBag.of(this).set('values', this.#own);
    return undefined;
  }

  /** Its record where a partial post leaves it on the page as the visitor sent it. */
  [SAVE_AS_POSTED](): FieldRecord | undefined {
    return this.#asPosted ?? this[SAVE](false);
  }

  override [WRITE](attributes: Map<string, string>): string | undefined {
    // Outside a server form it belongs to whatever form the author wrote.
    if (formOf(this) !== undefined || !attributes.has('name')) attributes.set('name', this.postedName);
    if (attributes.has('autopostback') && !isOff(this.attributes, 'autopostback'))
      attributes.set('data-mp-autopostback', '');
    const postBack = postBackOf(this);
    const failed = postBack?.faults.get(this) ?? [];
    if (failed.length > 0 || this.#rejected !== undefined || postBack?.broken.has(this) === true)
      attributes.set('aria-invalid', 'true');
    const described = [attributes.get('aria-describedby') ?? [], ...failed.map(clientIdOf)].flat();
    if (described.length > 0) attributes.set('aria-describedby', described.join(' '));
    return undefined;
  }

  #defaults(): readonly string[] {
    return this.#bound ?? this[TRAITS].defaults();
  }
}

/** JSON would turn a missing part into null, so there are none at the end. */
function recordOf(fingerprint: string, choices: FieldRecord[1], group: FieldRecord[2]): FieldRecord {
  if (choices === undefined) return [fingerprint];
  return group === undefined ? [fingerprint, choices] : [fingerprint, choices, group];
}

const CHECKED = ['on'];

function postedText({ values }: Submission, name: string): string[] | undefined {
  const text = values.get(name);
  return text === null ? undefined : [withPlainLineEnds(text)];
}

/** `<input>` of any type that holds a value. One that is a button is an HtmlButton. */
export class HtmlInput extends HtmlField {
  constructor(attributes?: AttributeValues) {
    super('input', attributes);
  }

  get type(): string {
    return this.attributes.get('type')?.toLowerCase() ?? 'text';
  }

  /** For a checkbox or a radio button: what it stands for, whether or not it is checked. */
  get value(): string {
    if (!this.#isCheckable()) return this[VALUES][0] ?? '';
    return this.attributes.get('value') ?? (this.type === 'radio' ? postedNameOf(this) : 'on');
  }

  set value(value: string) {
    if (this.#isCheckable()) this.attributes.set('value', value);
    else this[VALUES] = [value];
  }

  get checked(): boolean {
    return this.#isCheckable() && this[VALUES].length > 0;
  }

  set checked(checked: boolean) {
    const group =
      checked && this.type === 'radio' ? maybeContextOf(this)?.plugin(RadioGroups).of(this) : undefined;
    for (const other of group ?? []) other[VALUES] = [];
    this[VALUES] = checked ? CHECKED : [];
  }

  /** What the visitor chose in a file input, in this postback. */
  get files(): readonly File[] {
    const postBack = postBackOf(this);
    const name = postBack?.recordOf(this)?.[0];
    return (name === undefined ? undefined : postBack?.submission.files.get(name)) ?? [];
  }

  /** Radio buttons of one `name` are one group, across the rows of a repeater too. */
  override get postedName(): string {
    const group = this.type === 'radio' ? this.attributes.get('name') : undefined;
    return group === undefined
      ? postedNameOf(this)
      : postedNameOf(outsideRows(this), `(${toNamePart(group)})`);
  }

  get [TRAITS](): FieldTraits {
    if (this.#isCheckable()) {
      return {
        defaults: () => (this.attributes.has('checked') ? CHECKED : []),
        choices: () => [withPlainLineEnds(this.value)],
        posted: ({ values }, name, choices) =>
          values.getAll(name).some((value) => withPlainLineEnds(value) === choices?.[0]) ? CHECKED : [],
      };
    }
    const { type } = this;
    return {
      defaults: () => [withPlainLineEnds(this.attributes.get('value') ?? '')],
      posted: type === 'file' ? ({ files }, name) => [files.get(name)?.[0]?.name ?? ''] : postedText,
      isSecret: type === 'password' || type === 'file',
    };
  }

  override [WRITE](attributes: Map<string, string>): string | undefined {
    const isCheckable = this.#isCheckable();
    const value = isCheckable ? this.value : (this[SHOWN][0] ?? '');
    if (value !== '' || isCheckable) attributes.set('value', value);
    else attributes.delete('value');
    if (this.checked) attributes.set('checked', '');
    else attributes.delete('checked');
    return super[WRITE](attributes);
  }

  #isCheckable(): boolean {
    return ['checkbox', 'radio'].includes(this.type);
  }
}

/** The radio buttons of one render, by the name that they post under. */
export class RadioGroups {
  readonly #groups = new Map<string, HtmlInput[]>();
  #indexed = 0;

  constructor(private readonly context: RenderContext) {}

  /** Those of its group, itself included. */
  of(radio: HtmlInput): readonly HtmlInput[] {
    for (const { named } = this.context; this.#indexed < named.length; this.#indexed++) {
      const field = named[this.#indexed];
      if (!(field instanceof HtmlInput) || field.type !== 'radio') continue;
      const group = this.#groups.get(field.postedName);
      if (group === undefined) this.#groups.set(field.postedName, [field]);
      else group.push(field);
    }
    return this.#groups.get(radio.postedName) ?? [radio];
  }
}

/** The control, or the outermost of the repeaters that stand directly around it. */
function outsideRows(control: TreeNode): TreeNode {
  const container = namingContainerOf(control);
  const repeater = container?.[STATE].role === 'row' ? namingContainerOf(container) : undefined;
  return repeater === undefined ? control : outsideRows(repeater);
}

export class HtmlTextArea extends HtmlField {
  readonly [TRAITS]: FieldTraits = {
    defaults: () => [textOf(parseWithin(this, `<textarea>${super.renderChildren()}</textarea>`))],
    posted: postedText,
  };

  constructor(attributes?: AttributeValues) {
    super('textarea', attributes);
  }

  /** Its line ends are "\n". */
  get value(): string {
    return this[VALUES][0] ?? '';
  }

  set value(value: string) {
    this[VALUES] = [withPlainLineEnds(value)];
  }

  protected override renderChildren(): string {
    const text = this[SHOWN][0] ?? '';
    // A browser drops the first line end after the tag.
    return (text.startsWith('\n') ? '\n' : '') + escapeHtml(text);
  }
}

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
