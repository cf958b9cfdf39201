/** HTML's own constraints on a field, checked again where the visitor cannot switch them off. */
import { createContext, Script } from 'node:vm';
import { isDisabled } from '../controls/html-control.js';
import { compilePattern } from '../templates/tags.js';
import { contextOf, isShown } from '../tree/control-state.js';
import { postBackOf } from '../tree/post-back.js';
import { fingerprintOf } from '../tree/visitor.js';
import type { HtmlField } from './html-field.js';
import { HtmlInput, RadioGroups } from './html-input.js';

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

/** `rule` gives an attribute of the validator, or else of its field. An empty value breaks only `required`. */
export function meetsRules(value: string, rule: (name: string) => string | undefined): boolean {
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
export function valueToCheck(field: HtmlField): string {
  if (!(field instanceof HtmlInput) || !['checkbox', 'radio'].includes(field.type)) return field.value;
  return groupOf(field).find((one) => (one as HtmlInput).checked)?.value ?? '';
}

/** The field, and with a radio button the others of its group. */
export function groupOf(field: HtmlField): readonly HtmlField[] {
  const isRadio = field instanceof HtmlInput && field.type === 'radio';
  return isRadio ? contextOf(field).plugin(RadioGroups).of(field) : [field];
}

/** A field with no validator is held to its own attributes, as far as a browser would hold it to them. */
export function breaksOwnRules(field: HtmlField): boolean {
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
