import { createContext, Script } from 'node:vm';
import { Fault } from '../basics/errors.js';
import {
  type AttributeValues,
  controlsOf,
  formOf,
  HtmlControl,
  isDisabled,
  writeStartTag,
} from '../controls/html-control.js';
import { compilePattern } from '../templates/tags.js';
import { contextOf, isShown, LOCATE, STATE } from '../tree/control-state.js';
import { postedNameOf } from '../tree/naming.js';
import { postBackOf } from '../tree/post-back.js';
import type { RenderContext } from '../tree/render-context.js';
import { type Check, fingerprintOf } from '../tree/visitor.js';
import { HtmlField, HtmlInput, RadioGroups } from './fields.js';

export const CHECK = Symbol('check');
const PASSES = Symbol('passes');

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
    if (!context.budget.untimed(() => meetsRules(value, rule))) return false;
    if (twin !== undefined && twin.value !== value) return false;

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
    const problem = `There is no server input, select or textarea "${id}" to validate.`;
    throw this[LOCATE](new Fault('unknown-control', problem));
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

const PATTERN_MILLISECONDS = 100;
const NUMBER = /^-?(?:\d+(?:\.\d+)?|\.\d+)(?:e[+-]?\d+)?$/i;
const EMAIL = /^[^\s@]+@[^\s@.]+(?:\.[^\s@.]+)*$/;
const TIME = String.raw`(?:[01]\d|2[0-3]):[0-5]\d(?::[0-5]\d(?:\.\d+)?)?`;
/** These sort as text. */
const MOMENTS = new Map([
  ['date', /^\d{4}-\d\d-\d\d$/],
  ['month', /^\d{4}-(?:0[1-9]|1[0-2])$/],
  ['week', /^\d{4}-W(?:0[1-9]|[1-4]\d|5[0-3])$/],
  ['time', new RegExp(`^${TIME}$`)],
  ['datetime-local', new RegExp(String.raw`^\d{4}-\d\d-\d\dT${TIME}$`)],
]);

let matching: { readonly script: Script; readonly scope: object } | undefined;

/**
 * HTML's own constraints on a field, checked again where the visitor cannot switch them off. `rule` gives an attribute
 * of the validator, or else of its field. An empty value breaks only `required`.
 */
function meetsRules(value: string, rule: (name: string) => string | undefined): boolean {
  if (value.trim() === '' && rule('required') !== undefined) return false;
  if (value === '') return true;
  const [type = 'text', pattern] = [rule('type')?.toLowerCase(), rule('pattern')];
  return (
    !(value.length < Number(rule('minlength') || NaN) || value.length > Number(rule('maxlength') || NaN)) &&
    (type !== 'email' || EMAIL.test(value)) &&
    (type !== 'color' || /^#[\da-f]{6}$/i.test(value)) &&
    (type !== 'url' || URL.canParse(value)) &&
    isInRange(value, type, rule) &&
    (pattern === undefined || matches(compilePattern(pattern), value))
  );
}

function isInRange(value: string, type: string, rule: (name: string) => string | undefined): boolean {
  const [min = type === 'range' ? '0' : '', max = type === 'range' ? '100' : ''] = [rule('min'), rule('max')];
  const moment = MOMENTS.get(type);
  if (moment !== undefined) {
    const [isLateEnough, isEarlyEnough] = [value >= min, max === '' || value <= max];
    const spansMidnight = type === 'time' && max !== '' && min > max;
    const isWithin = spansMidnight ? isLateEnough || isEarlyEnough : isLateEnough && isEarlyEnough;
    return moment.test(value) && isRealDay(value) && isWithin;
  }
  const isNumeric = type === 'number' || type === 'range';
  if (!isNumeric && min === '' && max === '') return true;

  const number = NUMBER.test(value) ? Number(value) : NaN;
  if (!Number.isFinite(number) || number < Number(min || NaN) || number > Number(max || NaN)) return false;
  const steps = (number - Number(min)) / Number(rule('step') ?? (isNumeric ? 1 : NaN));
  return !Number.isFinite(steps) || Math.abs(steps - Math.round(steps)) < 1e-9;
}

/** JavaScript reads 30 February as a day in March. */
function isRealDay(value: string): boolean {
  const day = /^\d{4}-\d\d-\d\d/.exec(value)?.[0];
  return day === undefined || (new Date(day).toJSON() as string | null)?.startsWith(day) === true;
}

/** A visitor's text can make a careless pattern run for years. One that takes too long does not match. */
function matches(pattern: RegExp, value: string): boolean {
  matching ??= { script: new Script('pattern.test(value)'), scope: createContext() };
  try {
    const scope = Object.assign(matching.scope, { pattern, value });
    return matching.script.runInContext(scope, { timeout: PATTERN_MILLISECONDS }) === true;
  } catch {
    return false;
  }
}

const LENGTHS = ['required', 'minlength', 'maxlength'];
const BOUNDS = ['required', 'type', 'min', 'max', 'step'];
const TEXT = [...LENGTHS, 'type', 'pattern'];

/** The attributes of a validator that say what it checks, and are not written. */
const RULES = ['for', 'equals', ...TEXT, ...BOUNDS];

/** The attributes that count, by an input's type or another field's tag. Any other type is text. */
const RULES_OF = new Map<string, readonly string[]>([
  ['hidden', []],
  ['color', ['type']],
  ['textarea', LENGTHS],
  ...['select', 'checkbox', 'radio', 'file'].map((kind) => [kind, ['required']] as const),
  ...['number', 'range', 'date', 'month', 'week', 'time', 'datetime-local'].map(
    (kind) => [kind, BOUNDS] as const,
  ),
]);

/** What rules are held against. An unchecked box has no value, and a radio button has that of its group. */
function valueToCheck(field: HtmlField): string {
  if (!(field instanceof HtmlInput) || !['checkbox', 'radio'].includes(field.type)) return field.value;
  return groupOf(field).find((one) => (one as HtmlInput).checked)?.value ?? '';
}

/** The field, and with a radio button the others of its group. */
function groupOf(field: HtmlField): readonly HtmlField[] {
  const isRadio = field instanceof HtmlInput && field.type === 'radio';
  return isRadio ? contextOf(field).plugin(RadioGroups).of(field) : [field];
}

/** A field with no validator is held to its own attributes, as far as a browser would hold it to them. */
function breaksOwnRules(field: HtmlField): boolean {
  const [fingerprint] = postBackOf(field)?.recordOf(field)?.[1] ?? [];
  if (fingerprint === undefined || !isShown(field) || isDisabled(field)) return false;
  const { attributes } = field;
  const kind = field instanceof HtmlInput ? field.type : field.tagName;
  const rules = RULES_OF.get(kind) ?? TEXT;
  // Without a least value, browsers count steps from the value that the field was shown with.
  const hasOwnBase = !attributes.has('min') && fingerprint !== fingerprintOf(['']);
  const rule = (name: string): string | undefined => {
    if (name === 'step' && hasOwnBase) return 'any';
    return rules.includes(name) ? attributes.get(name) : undefined;
  };
  const value = valueToCheck(field);
  const parts = kind === 'email' && attributes.has('multiple') ? value.split(/\s*,\s*/) : [value];
  return !parts.every((part) => meetsRules(part, rule));
}
