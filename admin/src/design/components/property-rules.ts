import type { Schemas } from '../../app/api/client';

export type Property = Schemas['Property'];

export const TYPE_NAMES: Record<Property['type'], string> = {
  text: 'Text',
  number: 'Number',
  boolean: 'Yes or no',
  url: 'Link',
  date: 'Date',
  choice: 'Choice',
  image: 'Image',
  list: 'List',
};

/** What is wrong with a property's name among its `siblings`, which include it. */
export function nameError({ name }: Property, siblings: readonly Property[]): string | undefined {
  if (name === '') return undefined;
  if (!/^\p{L}[\p{L}\p{M}\p{N}_-]*$/u.test(name))
    return 'Use letters, digits, "_" and "-", starting with a letter.';
  return siblings.filter((other) => other.name === name).length > 1 ? 'Another has this name.' : undefined;
}

/** Whether the form is filled in far enough to be sent. The server checks the rest. */
export function isComplete(property: Property, siblings: readonly Property[]): boolean {
  const { name, type, options, fields = [] } = property;
  return (
    name !== '' &&
    nameError(property, siblings) === undefined &&
    (type !== 'choice' || options !== undefined) &&
    fields.every((field) => isComplete(field, fields))
  );
}
