import { DateTime } from 'luxon';
import { Fault } from './errors.js';
import { isSafeUrl } from './escapers.js';
import { STEPS } from './limits.js';
import { listNames, nearestName, unknownName } from './names.js';
import { isDate, ownProperty } from './values.js';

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

interface PropertyType {
  /** Ends the sentence "It needs …". */
  needs(property: PropertyDefinition): string;
  fits(value: unknown, property: PropertyDefinition): boolean;
}

const textType = (needs: string, test: (text: string) => boolean): PropertyType => ({
  needs: () => needs,
  fits: (value) => typeof value === 'string' && test(value),
});
const isScalar = (value: unknown): boolean => typeof value !== 'object';
const isRecord = (value: unknown): boolean => !isScalar(value) && value !== null && !Array.isArray(value);
const isIsoDate = (text: string): boolean => /^\d{4}-/.test(text) && DateTime.fromISO(text).isValid;

const TYPES: Record<PropertyDefinition['type'], PropertyType> = {
  text: { needs: () => 'text', fits: (value) => typeof value === 'string' || typeof value === 'number' },
  number: { needs: () => 'a number', fits: Number.isFinite },
  boolean: { needs: () => 'true or false', fits: (value) => typeof value === 'boolean' },
  url: textType('a relative, http, https, mailto, tel or sms URL', isSafeUrl),
  date: textType('an ISO 8601 date such as 2030-01-31', isIsoDate),
  image: textType('the id of an image in the media library', (text) => MEDIA_ID.test(text)),
  choice: {
    needs: ({ options = [] }) => `one of ${listNames(options)}`,
    fits: (value, { options = [] }) => options.includes(value as string),
  },
  list: {
    needs: ({ fields }) => (fields === undefined ? 'a list of plain values' : 'a list of objects'),
    fits: (value, { fields }) => Array.isArray(value) && value.every(fields ? isRecord : isScalar),
  },
};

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
    const problem = `${owner} has no property "${unknown}".`;
    throw unknownName('unknown-property', problem, unknown, names, 'It declares none.');
  }
  for (const property of declared) {
    const value = ownProperty(values, property.name) ?? undefined;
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
    const problem = `${owner} needs ${TYPES[property.type].needs(property)} for "${property.name}".`;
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
    const raw = ownProperty(values, name);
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

function fits(property: PropertyDefinition, value: unknown): boolean {
  return TYPES[property.type].fits(value, property);
}
