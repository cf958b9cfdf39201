import type { Schemas } from '../../app/api/client';

export type Property = Schemas['Property'];
export type PropertyValues = Readonly<Record<string, unknown>>;

/** "actionLabel" and "action-label" read as "Action label". */
export function labelOf({ name, label }: Property): string {
  if (label !== undefined && label !== '') return label;
  const words = name
    .replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2')
    .replace(/[_-]+/g, ' ')
    .toLowerCase();
  return words.charAt(0).toUpperCase() + words.slice(1);
}

export function needsValue(property: Property): boolean {
  return property.required === true && property.default === undefined;
}

export function asValues(item: unknown): PropertyValues {
  return typeof item === 'object' && item !== null ? (item as PropertyValues) : {};
}

/** The labels of the required properties that have no value, in list items too. */
export function missingValues(properties: readonly Property[], values: PropertyValues): string[] {
  const labels = properties.flatMap((property) => {
    const value = Object.hasOwn(values, property.name) ? values[property.name] : undefined;
    if (value === undefined || value === null) return needsValue(property) ? [labelOf(property)] : [];
    if (!Array.isArray(value)) return [];
    return value.flatMap((item) => missingValues(property.fields ?? [], asValues(item)));
  });
  return [...new Set(labels)];
}

/** A line for each value at any depth, such as "links › 1 › label: Home". */
export function propertyLines(value: unknown, path: readonly string[] = []): string[] {
  if (typeof value !== 'object' || value === null)
    return [path.length === 0 ? String(value) : `${path.join(' › ')}: ${String(value)}`];
  const entries = Array.isArray(value)
    ? value.map((item: unknown, index) => [String(index + 1), item] as const)
    : Object.entries(value).sort(([a], [b]) => a.localeCompare(b));
  return entries.flatMap(([key, item]) => propertyLines(item, [...path, key]));
}
