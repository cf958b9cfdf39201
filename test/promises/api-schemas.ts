// A request's schema may only come to take more, and an answer's may only come to say more.
import { isDeepStrictEqual } from 'node:util';

const CEILINGS = ['maximum', 'maxLength', 'maxItems', 'maxProperties'];
const FLOORS = ['minimum', 'minLength', 'minItems', 'minProperties'];
const RULES = [
  'pattern',
  'format',
  'multipleOf',
  'uniqueItems',
  'exclusiveMinimum',
  'exclusiveMaximum',
  'not',
];

/** `context` has the documents, `old` and `now`, and `isRequest`. */
export function* schemaBreaks(oldSchema = {}, schema = {}, place, context) {
  // A schema may hold itself.
  const { open = [], isRequest } = context;
  if (open.some(([one, other]) => one === oldSchema && other === schema)) return;
  const inner = { ...context, open: [...open, [oldSchema, schema]] };

  const [olds, nows] = [variantsOf(oldSchema, context.old), variantsOf(schema, context.now)];
  for (const old of olds) {
    const rivals = nows.filter((now) => (isRequest ? covers(now, old) : covers(old, now)));
    const [nearest] = rivals
      .map((now) => [...variantBreaks(old, now, place, inner)])
      .sort((one, other) => one.length - other.length);
    if (nearest !== undefined) yield* nearest;
    else if (isRequest) yield `${place} can no longer be ${old.type ?? 'anything'}`;
  }
  if (isRequest) return;
  for (const now of nows)
    if (!olds.some((old) => covers(old, now))) yield `${place} can now be ${now.type ?? 'anything'}`;
}

/** The plain schemas of which a value matches one. Null counts as a type. */
function variantsOf(schema, document) {
  const { $ref, allOf, anyOf, oneOf, nullable, ...rest } = schema;
  if (allOf?.length > 1) throw new Error('Schemas that are joined by allOf cannot be compared yet.');
  const named = $ref && [document.components.schemas[$ref.split('/').at(-1)]];
  const parts = (named ?? allOf ?? anyOf ?? oneOf)?.flatMap((part) => variantsOf(part, document));
  return [...(parts ?? [{}]).map((part) => ({ ...part, ...rest })), ...(nullable ? [{ type: 'null' }] : [])];
}

function covers(wide, narrow) {
  return (
    [undefined, narrow.type].includes(wide.type) || (wide.type === 'number' && narrow.type === 'integer')
  );
}

function* variantBreaks(old, now, place, context) {
  // An answer may come to have more values, but a client may be waiting for any of the old ones.
  for (const value of old.enum ?? [])
    if (now.enum?.includes(value) === false) yield `${place} can no longer be ${JSON.stringify(value)}`;
  yield* (context.isRequest ? requestBreaks : answerBreaks)(old, now, place);

  for (const [name, field] of Object.entries(old.properties ?? {})) {
    if (now.properties?.[name] === undefined) yield `${place}.${name} is gone`;
    else yield* schemaBreaks(field, now.properties[name], `${place}.${name}`, context);
  }
  if (old.items ?? now.items) yield* schemaBreaks(old.items, now.items, `${place}[]`, context);

  const [oldOthers = true, others = true] = [old.additionalProperties, now.additionalProperties];
  if (oldOthers === false || (oldOthers === true && others === true)) return;
  if (others !== false) yield* schemaBreaks(asSchema(oldOthers), asSchema(others), `${place}.*`, context);
  else if (context.isRequest || oldOthers !== true) yield `${place}.* is gone`;
}

const asSchema = (others) => (others === true ? {} : others);

function* requestBreaks(old, now, place) {
  for (const name of now.required ?? [])
    if (!old.required?.includes(name)) yield `${place}.${name} is now required`;
  const stricter = [
    ...CEILINGS.filter((key) => now[key] < (old[key] ?? Infinity)),
    ...FLOORS.filter((key) => now[key] > (old[key] ?? -Infinity)),
    ...RULES.filter((key) => key in now && !isDeepStrictEqual(old[key], now[key])),
    ...(now.enum && !old.enum ? ['enum'] : []),
  ];
  for (const key of stricter) yield `${place} has a stricter ${key}`;
  if ('default' in old && !isDeepStrictEqual(old.default, now.default)) yield `${place} has another default`;
}

function* answerBreaks(old, now, place) {
  for (const name of old.required ?? [])
    if (now.properties?.[name] && !now.required?.includes(name)) yield `${place}.${name} can now be absent`;
  if ('format' in old && old.format !== now.format) yield `${place} is no longer a ${old.format}`;
}
