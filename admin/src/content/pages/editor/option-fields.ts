/** Each option is a field of its own in the draft, so two people's choices merge. Null is the default. */
import type { Schemas } from '../../../app/api/client';

export type Options = Required<Schemas['PageOptions']>;
export type OptionFields = { [Key in keyof Options as `options.${Key}`]: Options[Key] | null };

export function asOptionFields(options: Partial<Options>): OptionFields {
  return {
    'options.theme': options.theme ?? null,
    'options.session': options.session ?? null,
    'options.validateRequest': options.validateRequest ?? null,
    'options.encoding': options.encoding ?? null,
    'options.clientIdMode': options.clientIdMode ?? null,
  };
}

export function withPrefix<Value>(
  prefix: string,
  values: Readonly<Record<string, Value>>,
): Record<string, Value> {
  return Object.fromEntries(Object.entries(values).map(([name, value]) => [prefix + name, value]));
}

/** The fields whose names start with the prefix, without it. */
export function underPrefix(prefix: string, fields: object): Record<string, unknown> {
  const entries = Object.entries(fields).filter(([field]) => field.startsWith(prefix));
  return Object.fromEntries(entries.map(([field, value]) => [field.slice(prefix.length), value]));
}
