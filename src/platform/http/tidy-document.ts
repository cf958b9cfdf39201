/** Turns what Nest and zod derive into the OpenAPI document that is promised. */
import type { OpenAPIObject } from '@nestjs/swagger';
import { KEY_HEADER, KEY_HOURS, LONGEST_KEY, REPLAYED_HEADER } from './idempotency.js';
import { DECLARED_PROBLEMS, type DeclaredProblem } from './operation.js';
import { PROBLEM_STATUS, type ProblemCode, TEMPLATE_ERROR_STATUS } from './problem.js';

type Part = Record<string, unknown>;

type DescribedOperation = NonNullable<OpenAPIObject['paths'][string]['get']> & {
  readonly [DECLARED_PROBLEMS]: readonly DeclaredProblem[];
};

const JSON_PROBLEMS: readonly ProblemCode[] = ['invalid-json', 'request-too-large', 'unsupported-media-type'];
const CONTENT = { 'application/problem+json': { schema: { $ref: '#/components/schemas/Problem' } } };

export function tidyDocument(derived: OpenAPIObject): OpenAPIObject {
  const text = JSON.stringify(derived, (key, value: unknown) => (isPart(value) ? tidy(value, key) : value));
  const document = JSON.parse(text) as OpenAPIObject;
  const ofRequests = new Set(partsOf(document).flatMap(({ requestBody }) => partsOf(requestBody)));
  // A set's loop also visits what is added meanwhile.
  for (const { $ref } of ofRequests) {
    const name = typeof $ref === 'string' ? $ref.slice($ref.lastIndexOf('/') + 1) : '';
    for (const part of partsOf(document.components?.schemas?.[name])) ofRequests.add(part);
  }
  // A request may hold no unknown field, but an answer may gain one.
  for (const part of partsOf(document))
    if (part.additionalProperties === false && !ofRequests.has(part)) delete part.additionalProperties;
  return document;
}

function tidy(part: Part, key: string): object {
  if (DECLARED_PROBLEMS in part) {
    const operation = part as unknown as DescribedOperation;
    return withProblemResponses(key === 'post' ? withIdempotencyKey(operation) : operation);
  }
  if (key === 'requestBody') return withRequired(part);
  if (part.nullable === true && part.type === undefined) return withNullableType(part);
  // These only get in a reader's way.
  const isNoise = (name: string, value: unknown): boolean =>
    name === 'pattern'
      ? part.format !== undefined
      : typeof value === 'number' && Math.abs(value) === Number.MAX_SAFE_INTEGER;
  return Object.fromEntries(Object.entries(part).filter(([name, value]) => !isNoise(name, value)));
}

function withIdempotencyKey(operation: DescribedOperation): DescribedOperation {
  const description = `A value of your own for this request, such as a UUID. For ${KEY_HOURS} hours, a repeat with the same credentials does nothing, and gets the first answer with \`${REPLAYED_HEADER}: true\`. Signing in ignores it.`;
  const schema = { type: 'string', minLength: 1, maxLength: LONGEST_KEY };
  const key = { name: KEY_HEADER, in: 'header', required: false, description, schema } as const;
  return {
    ...operation,
    parameters: [...(operation.parameters ?? []), key],
    [DECLARED_PROBLEMS]: [...operation[DECLARED_PROBLEMS], 'idempotency-key-reused'],
  };
}

/** A JSON body with no required field may be absent. */
function withRequired(body: Part): object {
  const schema = (body.content as Record<string, { schema: object } | undefined>)['application/json']?.schema;
  return { ...body, required: schema === undefined || '$ref' in schema || 'required' in schema };
}

/** OpenAPI 3.0 takes `nullable` only beside a `type`. */
function withNullableType({ nullable, anyOf, ...rest }: Part): object {
  if (!Array.isArray(anyOf)) return { ...rest, type: 'object', nullable };
  const [first, ...others] = anyOf as object[];
  return { ...rest, anyOf: [{ ...first, nullable }, ...others] };
}

/** Every object in a value, at any depth. */
function partsOf(value: unknown): Part[] {
  if (typeof value !== 'object' || value === null) return [];
  const inner = Object.values(value).flatMap(partsOf);
  return isPart(value) ? [value, ...inner] : inner;
}

function isPart(value: unknown): value is Part {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** Gives an operation a response for each status of its problems, which names their codes. */
function withProblemResponses({ [DECLARED_PROBLEMS]: declared, ...operation }: DescribedOperation): object {
  const { requestBody = { content: {} } } = operation;
  const takesJson = 'content' in requestBody && 'application/json' in requestBody.content;
  const byStatus = new Map<number | 'default', string[]>([['default', ['Any other problem']]]);
  for (const code of new Set([...declared, ...(takesJson ? JSON_PROBLEMS : [])])) {
    const status = code === 'template' ? TEMPLATE_ERROR_STATUS : PROBLEM_STATUS[code];
    const name = code === 'template' ? 'a template error' : `\`${code}\``;
    byStatus.set(status, [...(byStatus.get(status) ?? []), name]);
  }
  const problems = Array.from(
    byStatus,
    ([status, names]) => [status, { description: names.join(', '), content: CONTENT }] as const,
  );
  return { ...operation, responses: { ...operation.responses, ...Object.fromEntries(problems) } };
}
