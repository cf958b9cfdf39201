import type { INestApplication } from '@nestjs/common';
import { DocumentBuilder, type OpenAPIObject, SwaggerModule } from '@nestjs/swagger';
import { z } from 'zod';
import { CSRF_HEADER } from './call.js';

const ProblemDocument = z.looseObject({
  type: z.string(),
  title: z.string(),
  status: z.int(),
  code: z.string().describe('Stable and kebab-case: branch on this.'),
  detail: z.string(),
  field: z
    .string()
    .optional()
    .describe('The part of the request at fault, such as `contents.main.0.source`.'),
  errors: z.array(z.object({ field: z.string(), message: z.string() })).optional(),
  template: z.string().optional().describe('For a template error: whose source it is in.'),
  line: z.int().optional(),
  column: z.int().optional(),
  excerpt: z.string().optional().describe('The line, with a caret under the column.'),
  suggestion: z.string().optional().describe('The nearest name that exists.'),
  requestId: z.string().optional().describe("Finds the cause in the server's log."),
  retryAfter: z.int().optional().describe('Seconds to wait, as in the Retry-After header.'),
});

const INTRODUCTION = `Layouts, components and pages are saved as drafts, and reach visitors when published.

To try a call, sign in with \`POST /api/sign-ins\`, or press **Authorize** and give a bearer token.
Signing in, and any write made with its cookie, needs the header \`${CSRF_HEADER}: 1\`, which this page adds.

Errors are RFC 9457 problem documents with a stable \`code\`.
Reads give an \`ETag\`, which \`PATCH\` and \`DELETE\` need as \`If-Match\`.
A later version may add fields to any answer.`;

const COOKIE_DESCRIPTION = `Set by signing in. Over HTTPS its name starts with "__Host-". Writes also need ${CSRF_HEADER}.`;

/** Serves the document at /api/openapi.json and its browsable page at /api/docs. */
export function serveOpenApi(app: INestApplication, version: string): void {
  let document: OpenAPIObject | undefined;
  SwaggerModule.setup('api/docs', app, () => (document ??= createDocument(app, version)), {
    jsonDocumentUrl: 'api/openapi.json',
    raw: ['json'],
    customSiteTitle: 'Masterpage API',
    customCss: '.swagger-ui .topbar { display: none }',
    swaggerOptions: { validatorUrl: null, defaultModelsExpandDepth: 0, requestInterceptor: addCsrfHeader },
  });
}

/** Its source is sent to the browser, so it can refer to nothing outside itself. */
function addCsrfHeader(request: { headers: Record<string, string> }): object {
  request.headers['X-Masterpage-CSRF' satisfies typeof CSRF_HEADER] = '1';
  return request;
}

export function createDocument(app: INestApplication, version: string): OpenAPIObject {
  const frame = new DocumentBuilder()
    .setTitle('Masterpage API')
    .setDescription(INTRODUCTION)
    .setVersion(version)
    .setLicense('MIT', 'https://opensource.org/license/mit')
    .addBearerAuth({ type: 'http', scheme: 'bearer', bearerFormat: 'token' })
    .addCookieAuth('masterpage-sign-in', { type: 'apiKey', description: COOKIE_DESCRIPTION }, 'cookie')
    .addSecurityRequirements('bearer')
    .addSecurityRequirements('cookie')
    .build();
  const problem = z.toJSONSchema(ProblemDocument, { target: 'openapi-3.0' }) as object;
  const components = { ...frame.components, schemas: { Problem: problem } };
  return tidyDocument(SwaggerModule.createDocument(app, { ...frame, components }));
}

type Part = Record<string, unknown>;

/** Turns what Nest and zod derive into the OpenAPI document that is promised. */
function tidyDocument(derived: OpenAPIObject): OpenAPIObject {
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
  if (key === 'requestBody') return withRequired(part);
  if (part.nullable === true && part.type === undefined) return withNullableType(part);
  // These only get in a reader's way.
  const isNoise = (name: string, value: unknown): boolean =>
    name === 'pattern'
      ? part.format !== undefined
      : typeof value === 'number' && Math.abs(value) === Number.MAX_SAFE_INTEGER;
  return Object.fromEntries(Object.entries(part).filter(([name, value]) => !isNoise(name, value)));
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
