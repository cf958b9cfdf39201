/** What is known of a value while a site's code is followed for a new visitor. */
import type { MarkupFile } from '../syntax/markup-file.js';
import type { Class } from './classes.js';
import type { Literal } from './syntax.js';

/** It depends on nothing but the request and the clock. */
export const PLAIN = 0;
/** It comes from data, or from code that is not there. */
export const OPAQUE = 1;
/** It depends on who the visitor is. */
export const PERSONAL = 2;
export type Origin = typeof PLAIN | typeof OPAQUE | typeof PERSONAL;

/** Stands for the part of a text that is not known. */
export const GAP = '\0';

export interface Instance {
  readonly id: number;
  readonly type: Class;
  /** Of a page, a master or a user control. */
  readonly markup?: MarkupFile | undefined;
}

export type Value = { readonly origin: Origin } & (
  | {
      readonly kind: 'known';
      readonly value: Literal;
      /** A null that may as well be an empty text, a zero or false, and that nothing fails on. */
      readonly isVague?: boolean;
    }
  /** `path` has the names that led to it, in lower case, and `text` what is known of it as a text. */
  | { readonly kind: 'unknown'; readonly path: string; readonly text?: string }
  | { readonly kind: 'list'; readonly items: Values }
  | { readonly kind: 'object'; readonly instance: Instance }
  | { readonly kind: 'class'; readonly type: Class }
  | { readonly kind: 'control'; readonly owner: Instance; readonly id: string; readonly collection?: string }
  | { readonly kind: 'function'; readonly call: (args: Values) => Value }
);

export type Values = readonly Value[];

export function known(value: Literal, origin: Origin = PLAIN): Value {
  return { kind: 'known', value, origin };
}

export function absent(origin: Origin): Value {
  return { kind: 'known', value: null, isVague: true, origin };
}

export function unknown(origin: Origin = OPAQUE, path = '?'): Value {
  return { kind: 'unknown', path, origin };
}

/** What comes of these by a way that is not followed. */
export function unknownFrom(...values: Values): Value {
  return unknown(originOf(unknown(), ...values));
}

export function listOf(items: Values, origin: Origin = PLAIN): Value {
  return { kind: 'list', items, origin };
}

export function objectOf(instance: Instance): Value {
  return { kind: 'object', instance, origin: PLAIN };
}

export function originOf(...values: readonly { readonly origin: Origin }[]): Origin {
  return values.reduce<Origin>((most, { origin }) => (origin > most ? origin : most), PLAIN);
}

export function dependingOn(origin: Origin, value: Value): Value {
  return origin > value.origin ? { ...value, origin } : value;
}

export function isNull(value: Value): boolean {
  return value.kind === 'known' && value.value === null;
}

export function truthOf(value: Value): boolean | undefined {
  if (value.kind !== 'known') return value.kind === 'unknown' ? undefined : true;
  return !/^(?:null|false|0|)$/i.test(String(value.value));
}

export function negation(value: Value): Value {
  const truth = truthOf(value);
  return truth === undefined ? unknown(value.origin) : known(!truth, value.origin);
}

export function textOf(value: Value | undefined): string {
  if (value?.kind === 'known') return String(value.value ?? '');
  if (value?.kind === 'object' && value.instance.markup !== undefined) return value.instance.type.name;
  return value?.kind === 'unknown' ? (value.text ?? GAP + value.path + GAP) : GAP;
}

export function joined(parts: Values): Value {
  const [text, origin] = [parts.map(textOf).join('').slice(0, 2_000), originOf(...parts)];
  return text.includes(GAP) ? { kind: 'unknown', path: '?', text, origin } : known(text, origin);
}

/** A value that is one of two, by a choice of that origin. */
export function either(one: Value, other: Value, choice: Origin): Value {
  const origin = originOf(one, other);
  const isSame =
    one === other || (one.kind === 'known' && other.kind === 'known' && one.value === other.value);
  if (isSame) return dependingOn(origin, one);
  const text = [one, other].map(textOf).join(GAP).slice(0, 2_000);
  return { kind: 'unknown', path: '?', text, origin: originOf({ origin }, { origin: choice }) };
}

/** Objects of the framework, which are always there. */
const PRESENT = /^(?:session|request|response|server|context|user|user\.identity|request\.cookies)$/;

/** `isLenient` takes null for an empty text, a zero or false, as Visual Basic does. */
export function equality(left: Value, right: Value, isLenient: boolean): Value {
  const origin = originOf(left, right);
  const isBlank = (value: Value): boolean => value.origin === PERSONAL && truthOf(value) === false;
  // What a new visitor lacks is no role's name, and nobody's id.
  const differs = (one: Value, other: Value): boolean => {
    const isGuess = other.kind === 'known' && other.isVague === true && other.origin === PERSONAL;
    if (isBlank(one) && (other.kind === 'unknown' || isGuess)) return true;
    return isNull(one) && other.kind !== 'known' && (other.kind !== 'unknown' || PRESENT.test(other.path));
  };
  if (differs(left, right) || differs(right, left)) return known(false, origin);
  if (left.kind !== 'known' || right.kind !== 'known') return unknown(origin);
  if (!isNull(left) && !isNull(right))
    return known(textOf(left).toLowerCase() === textOf(right).toLowerCase(), origin);
  const other = isNull(left) ? right : left;
  const isLoose = isLenient || left.isVague === true || right.isVague === true;
  return known(other.value === null || (isLoose && !other.value), origin);
}

const ORDERS = new Map<string, (a: number, b: number) => Literal>([
  ['<', (a, b) => a < b],
  ['>', (a, b) => a > b],
  ['<=', (a, b) => a <= b],
  ['>=', (a, b) => a >= b],
  ['-', (a, b) => a - b],
]);

export function operate(sign: string, left: Value, right: Value): Value {
  if (sign === '==' || sign === '=') return equality(left, right, sign === '=');
  if (sign === '!=' || sign === '<>') return negation(equality(left, right, sign === '<>'));
  const origin = originOf(left, right);
  const isSum = [left, right].every((one) => one.kind === 'known' && typeof one.value === 'number');
  if (sign === '+' && !isSum) return joined([left, right]);
  if (left.kind !== 'known' || right.kind !== 'known') return unknown(origin);
  const [a, b] = [Number(left.value), Number(right.value)];
  const result = sign === '+' ? a + b : ORDERS.get(sign)?.(a, b);
  return result === undefined || Number.isNaN(a + b) ? unknown(origin) : known(result, origin);
}
