/** HTML's own constraints on a field, checked again where the visitor cannot switch them off. */
import { createContext, Script } from 'node:vm';
import { compilePattern } from '../templates/tags.js';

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
