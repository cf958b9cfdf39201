import { type AttributeValues, isOff } from '../controls/attributes.js';
import { formOf, HtmlControl, isDisabled, WRITE } from '../controls/html-control.js';
import { contextOf, isShown, maybeContextOf, RESTORE, STATE, StateBag } from '../tree/control-state.js';
import { clientIdOf, postedNameOf } from '../tree/naming.js';
import { postBackOf } from '../tree/post-back.js';
import { type FieldRecord, fingerprintOf, looksLikeMarkup, type Submission } from '../tree/visitor.js';

export const SETTLE = Symbol('settle');
export const SAVE = Symbol('save');
export const SAVE_AS_POSTED = Symbol('saveAsPosted');
export const VALUES = Symbol('values');
export const SHOWN = Symbol('shown');
export const TRAITS = Symbol('traits');

/** What tells one kind of field from another. */
export interface FieldTraits {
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
    if (
      contextOf(this).options.validateRequest &&
      traits.isSecret !== true &&
      choices === undefined &&
      posted.some(looksLikeMarkup)
    ) {
      this.#rejected = posted;
      postBack.refusal = {
        reason: 'markup',
        status: 400,
        cause: `Request validation refused the value of "${name}".`,
      };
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
