import { DateTime } from 'luxon';
import { STEPS } from './budget.js';
import { Fault } from './errors.js';
import { isSafeUrl } from './escapers.js';
import { listNames, nearestName, whatItHas } from './names.js';
import { isDate } from './values.js';

export const FIELD_TYPES = ['text', 'number', 'boolean', 'url', 'date', 'choice', 'image'] as const;

const MEDIA_ID = /^[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}$/;

export interface PropertyDefinition {
  readonly name: string;
  readonly type: (typeof FIELD_TYPES)[number] | 'list';
  readonly label?: string;
  readonly required?: boolean;
  readonly default?: unknown;
  /** For `choice`: the values allowed. */
  readonly options?: readonly string[];
  /** For `list`: what each item holds. Without them, items are plain text, numbers or booleans. */
  readonly fields?: readonly PropertyDefinition[];
}

export type PropertyValues = Readonly<Record<string, unknown>>;

/** Stands for a value that a template computes, which only a render can know. */
export const COMPUTED = Symbol('computed');

/** Throws a Fault unless `values` suits the declared properties. `owner` is how messages name their holder. */
export function checkProperties(
  declared: readonly PropertyDefinition[],
  values: PropertyValues,
  owner: string,
): void {
  const names = declared.map(({ name }) => name);
  const unknown = Object.keys(values).find((name) => !names.includes(name));
  if (unknown !== undefined) {
    const known = whatItHas(names, 'It declares none.');
    const problem = `${owner} has no property "${unknown}". ${known}`;
    throw new Fault('unknown-property', problem, nearestName(unknown, names));
  }
  for (const property of declared) {
    const value = ownValue(values, property.name);
    if (value !== undefined) checkValue(property, value, owner);
    else if (property.required === true && property.default === undefined) {
      throw new Fault('missing-property', `${owner} needs a value for "${property.name}".`);
    }
  }
}

export function checkValue(property: PropertyDefinition, value: unknown, owner: string): void {
  if (value === COMPUTED) return;
  if (!fits(property, value)) {
    const suggestion = typeof value === 'string' ? nearestName(value, property.options ?? []) : undefined;
    const problem = `${owner} needs ${expectation(property)} for "${property.name}".`;
    throw new Fault('invalid-property', problem, suggestion);
  }
  if (property.fields === undefined) return;
  for (const [index, item] of (value as PropertyValues[]).entries()) {
    checkProperties(property.fields, item, `${owner}, in item ${index + 1} of "${property.name}",`);
  }
}

/**
 * The `props` that a component's template reads. This never fails: a stored value that no longer suits
 * its property gives way to the default, so changing a component cannot take its pages down.
 */
export function bindProperties(
  declared: readonly PropertyDefinition[],
  values: PropertyValues,
  spend: (steps: number) => void,
): PropertyValues {
  const bound: Record<string, unknown> = {};
  for (const property of declared) {
    const { name, fields } = property;
    const raw = ownValue(values, name);
    const given = isDate(raw) ? raw.toISOString() : raw;
    const value = fits(property, given) ? given : property.default;
    spend(property.type === 'date' ? STEPS.formatting / 2 : 1);
    bound[name] = !Array.isArray(value)
      ? value
      : value.map((item: unknown) => {
          spend(1);
          return fields === undefined ? item : bindProperties(fields, item as PropertyValues, spend);
        });
  }
  return bound;
}

function ownValue(values: PropertyValues, name: string): unknown {
  return (Object.hasOwn(values, name) ? values[name] : undefined) ?? undefined;
}

function fits(property: PropertyDefinition, value: unknown): boolean {
  switch (property.type) {
    case 'text':
      return typeof value === 'string' || typeof value === 'number';
    case 'number':
      return Number.isFinite(value);
    case 'boolean':
      return typeof value === 'boolean';
    case 'url':
      return typeof value === 'string' && isSafeUrl(value);
    case 'date':
      return typeof value === 'string' && /^\d{4}-/.test(value) && DateTime.fromISO(value).isValid;
    case 'choice':
      return typeof value === 'string' && (property.options ?? []).includes(value);
    case 'image':
      return typeof value === 'string' && MEDIA_ID.test(value);
    case 'list':
      return Array.isArray(value) && value.every(property.fields === undefined ? isScalar : isRecord);
  }
}

function isScalar(value: unknown): boolean {
  return typeof value !== 'object';
}

function isRecord(value: unknown): boolean {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

function expectation({ type, options, fields }: PropertyDefinition): string {
  return {
    text: 'text',
    number: 'a number',
    boolean: 'true or false',
    url: 'a relative, http, https, mailto, tel or sms URL',
    date: 'an ISO 8601 date such as 2030-01-31',
    choice: `one of ${listNames(options ?? [])}`,
    image: 'the id of an image in the media library',
    list: fields === undefined ? 'a list of plain values' : 'a list of objects',
  }[type];
}
