import type { FormDefinition, FormField } from '../../engine/index.js';
import { Problem } from '../../platform/http/problem.js';
import type { FieldInput } from './form.schemas.js';
import { LIMITS } from './limits.js';

type Fields = Pick<FormDefinition, 'fields' | 'retiredFields'>;

const NO_FIELDS: Fields = { fields: [], retiredFields: [] };

/** Gives each field a key. A new one never gets a removed one's, under which an open page may still post. */
export function changeFields(given: readonly FieldInput[], before = NO_FIELDS): Fields {
  const taken = new Set<string>();
  for (const [index, { key }] of given.entries()) {
    if (key === undefined) continue;
    if (taken.has(key))
      throw Problem.of('invalid-request', `Two fields have the key "${key}".`, {
        field: `fields.${index}.key`,
      });
    taken.add(key);
  }
  const known = [...before.fields, ...before.retiredFields];
  const fields = given.map((field): FormField => {
    const key =
      field.key ??
      before.fields.find((old) => old.label === field.label && !taken.has(old.key))?.key ??
      newKey(field.label, new Set([...taken, ...known.map((old) => old.key)]));
    taken.add(key);
    return { ...field, key };
  });
  return { fields, retiredFields: known.filter(({ key }) => !taken.has(key)).slice(0, LIMITS.fields) };
}

function newKey(label: string, taken: ReadonlySet<string>): string {
  const words = label
    .normalize('NFKD')
    .toLowerCase()
    .replace(/\p{M}/gu, '')
    .match(/[a-z][a-z\d]*/g) ?? ['field'];
  const stem = words
    .slice(0, 4)
    .join('_')
    .slice(0, LIMITS.keyLength - 4);
  let key = stem;
  for (let number = 2; taken.has(key); number++) key = `${stem}_${number}`;
  return key;
}
