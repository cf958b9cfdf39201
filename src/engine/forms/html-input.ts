import { escapeHtml } from '../basics/escapers.js';
import type { AttributeValues } from '../controls/attributes.js';
import { parseWithin, textOf, WRITE } from '../controls/html-control.js';
import { maybeContextOf, STATE, type TreeNode } from '../tree/control-state.js';
import { namingContainerOf, postedNameOf, toNamePart } from '../tree/naming.js';
import { postBackOf } from '../tree/post-back.js';
import type { RenderContext } from '../tree/render-context.js';
import { type Submission, withPlainLineEnds } from '../tree/visitor.js';
import { type FieldTraits, HtmlField, SHOWN, TRAITS, VALUES } from './html-field.js';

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
