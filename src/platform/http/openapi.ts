import type { INestApplication } from '@nestjs/common';
import { DocumentBuilder, type OpenAPIObject, SwaggerModule } from '@nestjs/swagger';
import { z } from 'zod';
import { CSRF_HEADER } from './call.js';
import { tidyDocument } from './tidy-document.js';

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
  const document = SwaggerModule.createDocument(app, frame, { operationIdFactory: (_, method) => method });
  const problem = z.toJSONSchema(ProblemDocument, { target: 'openapi-3.0' }) as object;
  document.components = {
    ...document.components,
    schemas: { ...document.components?.schemas, Problem: problem },
  };
  return tidyDocument(document);
}
