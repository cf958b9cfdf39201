import { Fault } from '../basics/errors.js';
import { type AttributeValues, writeStartTag } from '../controls/attributes.js';
import { controlsOf, formOf, HtmlControl, isDisabled } from '../controls/html-control.js';
import { contextOf, isShown, LOCATE, STATE } from '../tree/control-state.js';
import { postedNameOf } from '../tree/naming.js';
import { postBackOf } from '../tree/post-back.js';
import type { RenderContext } from '../tree/render-context.js';
import type { Check } from '../tree/visitor.js';
import { HtmlField } from './html-field.js';
import { breaksOwnRules, groupOf, meetsRules, valueToCheck } from './rules.js';

export const CHECK = Symbol('check');
const PASSES = Symbol('passes');

const RULES = [
  'for',
  'equals',
  'required',
  'type',
  'min',
  'max',
  'step',
  'minlength',
  'maxlength',
  'pattern',
];

/**
 * `<mp:Validator for="id">`: shows what it holds if its field breaks a rule. The rules are the HTML attributes
 * on it or on the field, `equals`, and any `validate` handler, which must return true.
 */
export class Validator extends HtmlControl<'validate'> {
  constructor(attributes?: AttributeValues) {
    super('span', attributes);
    this[STATE].namePrefix = 'validator';
  }

  /** Undefined for one that has only a handler. */
  get field(): HtmlField | undefined {
    return this.#fieldNamedBy('for');
  }

  /** The field's value. An unchecked box has none, and a radio button has that of its group. */
  get value(): string {
    const { field } = this;
    return field === undefined ? '' : valueToCheck(field);
  }

  get isValid(): boolean {
    return postBackOf(this)?.failed?.has(this) !== true;
  }

  protected override render(): string {
    // Looked up even when all is well, so that a wrong id shows before anyone posts.
    for (const attribute of ['for', 'equals']) this.#fieldNamedBy(attribute);
    if (this.isValid) return '';
    const own = [...this.attributes].filter(([name]) => !RULES.includes(name));
    const attributes = new Map([['class', 'mp-validator'], ['role', 'alert'], ...own, ['id', this.clientId]]);
    return `${writeStartTag('span', attributes)}${this.renderChildren()}</span>`;
  }

  protected override renderChildren(): string {
    return super.renderChildren().trim() || 'Check this field.';
  }

  /** It is not active if it is hidden, or its field cannot be filled in. */
  [CHECK](): { check: Check; isActive: boolean } {
    const shown = isShown(this);
    const field = shown ? this.field : this.findControl(this.attributes.get('for') ?? '');
    const isActive = shown && (!(field instanceof HtmlField) || (isShown(field) && !isDisabled(field)));
    return { check: [postedNameOf(field ?? this), this.attributes.get('validationgroup') ?? ''], isActive };
  }

  async [PASSES](): Promise<boolean> {
    const { field, value } = this;
    const context = contextOf(this);
    const rule = (name: string): string | undefined =>
      this.attributes.get(name) ?? field?.attributes.get(name);
    const twin = this.#fieldNamedBy('equals');
    if (
      !context.budget.untimed(() => meetsRules(value, rule)) ||
      (twin !== undefined && twin.value !== value)
    )
      return false;

    const verdicts: unknown[] = [];
    for (const handler of this[STATE].handlers?.get('validate') ?? []) {
      await context.runCode(async () => verdicts.push(await handler(this as never)));
    }
    return verdicts.every(Boolean);
  }

  #fieldNamedBy(attribute: string): HtmlField | undefined {
    const id = this.attributes.get(attribute);
    const found = id === undefined ? undefined : this.findControl(id);
    if (id === undefined || found instanceof HtmlField) return found as HtmlField | undefined;
    // Code that this render does not run may add it.
    const { live, namesCode } = contextOf(this);
    if (live === undefined && namesCode) return undefined;
    const fault = new Fault(
      'unknown-control',
      `There is no server input, select or textarea "${id}" to validate.`,
    );
    throw this[LOCATE](fault);
  }
}

/** Runs the active validators of a group, in the form of the pressed button or in all. True if they all pass. */
export async function validate(
  context: RenderContext,
  group: string,
  button?: HtmlControl,
): Promise<boolean> {
  const postBack = postBackOf(context.page);
  const form = button && formOf(button);
  if (postBack === undefined) return false;
  const failed = new Set<Validator>();
  for (const validator of controlsOf(context, Validator)) {
    const { check, isActive } = validator[CHECK]();
    const applies = isActive && check[1] === group && (form === undefined || formOf(validator) === form);
    if (applies && !(await validator[PASSES]())) failed.add(validator);
  }
  postBack.failed = failed;
  postBack.faults.clear();
  for (const validator of failed) {
    const { field } = validator;
    if (field !== undefined) postBack.faults.set(field, [...(postBack.faults.get(field) ?? []), validator]);
  }
  postBack.broken = new Set(
    context.budget.untimed(() => withoutValidator(context, group, button).filter(breaksOwnRules)),
  );
  return postBack.isValid;
}

/** The fields that no validator answers for. A browser knows no groups, so a button has all of its form's checked. */
function withoutValidator(context: RenderContext, group: string, button?: HtmlControl): HtmlField[] {
  if (button?.attributes.has('formnovalidate') === true) return [];
  const watched = new Set(
    controlsOf(context, Validator).map((validator) =>
      validator.findControl(validator.attributes.get('for') ?? ''),
    ),
  );
  const watchedGroups = new Set([...watched].map((field) => field instanceof HtmlField && groupOf(field)[0]));
  return controlsOf(context, HtmlField).filter((field) => {
    const form = formOf(field);
    const applies = button
      ? form === formOf(button)
      : (field.attributes.get('validationgroup') ?? '') === group;
    const isWanted = form instanceof HtmlControl && !form.attributes.has('novalidate');
    return applies && isWanted && !watchedGroups.has(groupOf(field)[0]);
  });
}

/** `<mp:ValidationSummary>`: what it holds, then the messages of its form's failed validators. Nothing if none failed. */
export class ValidationSummary extends HtmlControl {
  constructor(attributes?: AttributeValues) {
    super('div', attributes);
  }

  protected override render(): string {
    const all = controlsOf(contextOf(this), Validator);
    const failed = all.filter((validator) => !validator.isValid && formOf(validator) === formOf(this));
    if (failed.length === 0) return '';
    const attributes = new Map([['class', 'mp-summary'], ['role', 'alert'], ...this.attributes]);
    if (this.id !== undefined) attributes.set('id', this.clientId);
    const items = failed.map(({ innerHtml }) => `<li>${innerHtml}</li>`);
    return `${writeStartTag('div', attributes)}${this.renderChildren()}<ul>${items.join('')}</ul></div>`;
  }
}
