/** The values that templates and code pass around, and how one kind is read as another. */
import { type Fault, invalidArgument } from './errors.js';

export type Json = string | number | boolean | null | readonly Json[] | { readonly [key: string]: Json };

/** A type that survives JSON. Unlike Json, it also takes one that was declared as an interface. */
export type Storable<Value> = Value extends string | number | boolean | null
  ? Value
  : Value extends ((...args: never[]) => unknown) | bigint | symbol | undefined
    ? never
    : { readonly [Key in keyof Value]: Storable<Exclude<Value[Key], undefined>> | (Value[Key] & undefined) };

/** Lists, objects and missing values print as nothing. A date from code prints in ISO 8601. */
export function toText(value: unknown): string {
  if (typeof value === 'string') return value;
  if (typeof value === 'object') return isDate(value) ? value.toISOString() : '';
  return typeof value === 'number' || typeof value === 'boolean' || typeof value === 'bigint'
    ? String(value)
    : '';
}

export function isDate(value: unknown): value is Date {
  return Object.prototype.toString.call(value) === '[object Date]' && !Number.isNaN(Number(value));
}

/** False, null, 0, "" and an empty list are false, as in Handlebars. */
export function isTruthy(value: unknown): boolean {
  return Array.isArray(value) ? value.length > 0 : Boolean(value);
}

/** Whether a block shows its body rather than its `{{else}}`. As in Handlebars, `with` takes 0 for a value. */
export function showsBody(helper: string, value: unknown): boolean {
  return helper === 'unless' ? !isTruthy(value) : isTruthy(value) || (helper === 'with' && value === 0);
}

export function isMissing(value: unknown): boolean {
  return value === undefined || value === null || value === '';
}

/** A number, or text that spells one. */
export function maybeNumber(value: unknown): number | undefined {
  const spelled = typeof value === 'string' && value.length < 40 && /^-?\d+(?:\.\d+)?$/.test(value);
  return typeof value === 'number' || typeof value === 'bigint' || spelled ? Number(value) : undefined;
}

/** A missing value counts as 0. */
export function toNumber(value: unknown, helper: string): number {
  const number = isMissing(value) ? 0 : maybeNumber(value);
  if (number === undefined) throw unusable(helper, 'a number', value);
  return number;
}

export function toList(value: unknown): readonly unknown[] {
  return Array.isArray(value) ? value : [];
}

/** What `each` loops over: a list or other iterable, or an object's values with their keys. */
export function itemsOf(collection: unknown): { items: readonly unknown[]; keys?: readonly string[] } {
  if (Array.isArray(collection)) return { items: collection };
  if (typeof collection !== 'object' || collection === null) return { items: [] };
  if (Symbol.iterator in collection) return { items: [...(collection as Iterable<unknown>)] };
  return { items: Object.values(collection), keys: Object.keys(collection) };
}

export function unusable(helper: string, needed: string, value: unknown): Fault {
  const given =
    typeof value === 'object' ? 'a list or object' : `"${toText(value).slice(0, 60).toWellFormed()}"`;
  return invalidArgument(`"${helper}" needs ${needed}, but was given ${given}.`);
}

/** Only own properties can be read, so nothing leads from data to a prototype or to code. */
export function ownProperty(holder: unknown, name: string): unknown {
  const holds = holder !== undefined && holder !== null && Object.hasOwn(holder, name);
  return holds ? (holder as Record<string, unknown>)[name] : undefined;
}
