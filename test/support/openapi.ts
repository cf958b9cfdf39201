import { z } from 'zod';

/** The document lets an answer gain fields. A test must notice one that the document does not have yet. */
const closed = (_key, part) =>
  part?.type === 'object' && part.properties !== undefined ? { additionalProperties: false, ...part } : part;

/** Makes a zod schema from a schema of the OpenAPI document, with the named `schemas` that it refers to. */
export function validatorOf(schema, schemas) {
  const whole = JSON.stringify({ ...schema, definitions: referredToBy(schema, schemas) }, closed);
  return z.fromJSONSchema(JSON.parse(whole.replaceAll('#/components/schemas/', '#/definitions/')), {
    defaultTarget: 'openapi-3.0',
  });
}

function referredToBy(schema, schemas, found = {}) {
  for (const [, name] of JSON.stringify(schema).matchAll(/#\/components\/schemas\/(\w+)/g))
    if (!(name in found)) referredToBy((found[name] = schemas[name]), schemas, found);
  return found;
}
