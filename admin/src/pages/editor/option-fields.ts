/** Each option is a field of its own in the draft, so two people's choices merge. Null is the default. */
import type { Schemas } from '../../api/client';

export type Options = Required<Schemas['PageOptions']>;
export type OptionFields = { [Key in keyof Options as `options.${Key}`]: Options[Key] | null };

const PREFIX = 'options.';

export function asOptionFields(options: Partial<Options>): OptionFields {
  return {
    'options.theme': options.theme ?? null,
    'options.session': options.session ?? null,
    'options.validateRequest': options.validateRequest ?? null,
    'options.encoding': options.encoding ?? null,
    'options.clientIdMode': options.clientIdMode ?? null,
  };
}

export function optionsIn(fields: Partial<OptionFields>): Schemas['UpdatePage']['options'] {
  const entries = Object.entries(fields).filter(([field]) => field.startsWith(PREFIX));
  return Object.fromEntries(entries.map(([field, value]) => [field.slice(PREFIX.length), value]));
}
