import { applyDecorators, HttpCode, SetMetadata } from '@nestjs/common';
import { ApiHeader, ApiOperation, ApiQuery, ApiResponse } from '@nestjs/swagger';
import type { z } from 'zod';
import type { Role } from './actor.js';
import { CSRF_HEADER } from './call.js';
import { KEY_HEADER, KEY_HOURS, LONGEST_KEY, REPLAYED_HEADER } from './idempotency.js';
import { PROBLEM_STATUS, type ProblemCode, TEMPLATE_ERROR_STATUS } from './problem.js';
import { SITE_HINT } from './site-choice.js';

const OPERATION = 'masterpage:operation';
const JSON_PROBLEMS: readonly ProblemCode[] = ['invalid-json', 'request-too-large', 'unsupported-media-type'];
const PROBLEM_CONTENT = { 'application/problem+json': { schema: { $ref: '#/components/schemas/Problem' } } };
const ETAG = { ETag: { description: 'Send it as If-Match.', schema: { type: 'string' } } };

const HEADERS = {
  ifMatch: { name: 'If-Match', description: 'The ETag you read, or `*` for whatever is there now.' },
  csrf: {
    name: CSRF_HEADER,
    description: 'Any value. It shows that no page of another origin made the call.',
    schema: { type: 'string', default: '1' },
  },
  key: {
    name: KEY_HEADER,
    description: `A value of your own for this request, such as a UUID. For ${KEY_HOURS} hours, a repeat with the same credentials does nothing, and gets the first answer with \`${REPLAYED_HEADER}: true\`. Signing in ignores it.`,
    schema: { type: 'string', minLength: 1, maxLength: LONGEST_KEY },
  },
};

/** `template` stands for all the codes of template errors. */
export type DeclaredProblem = ProblemCode | 'template';

export interface OperationSpec {
  /** Its method, and its path below /api. */
  readonly at: string;
  readonly summary: string;
  readonly description?: string;
  /** The least role that may call it. `anyone` needs no credentials. */
  readonly role: Role | 'anyone';
  readonly body?: z.ZodType;
  /** Without one the answer is 204. */
  readonly answer?: z.ZodType;
  readonly status?: 200 | 201;
  /** Besides those that follow from its role, its body and the rest of this. */
  readonly problems?: readonly DeclaredProblem[];
  readonly ifMatch?: 'required' | 'optional';
  /**
   * False for an operation that `?site=` has no bearing on. Under `/api/sites/:key` the role then counts on
   * that site. Elsewhere it must be held on every site, but `viewer` lets in anyone with credentials.
   */
  readonly perSite?: boolean;
}

/** Says once, for the router, the guard and the OpenAPI document alike, what a route is and who may call it. */
export function Operation(spec: OperationSpec): MethodDecorator {
  const { summary, role, answer, ifMatch, perSite = true } = spec;
  const status = spec.status ?? (answer === undefined ? 204 : 200);
  const access = role === 'anyone' ? 'Needs no credentials.' : `Least role: ${role}.`;
  const description = [spec.description, access].filter(Boolean).join('\n\n');
  const versioned = answer !== undefined && 'shape' in answer && 'version' in (answer.shape as object);
  const restriction = { 'x-least-role': role, ...(role === 'anyone' && { security: [] }) };
  const decorators = [
    HttpCode(status),
    SetMetadata(OPERATION, spec),
    ApiOperation({ summary, description, ...restriction }),
    ApiResponse({
      status,
      description: status === 201 ? 'Created.' : 'Done.',
      standardSchema: answer,
      headers: versioned ? ETAG : undefined,
    }),
    ...problemResponses(problemsOf(spec)),
    perSite && ApiQuery({ name: 'site', required: false, type: String, description: SITE_HINT }),
    ifMatch !== undefined && ApiHeader({ ...HEADERS.ifMatch, required: ifMatch === 'required' }),
    spec.problems?.includes('csrf-refused') === true && ApiHeader({ ...HEADERS.csrf, required: true }),
    spec.at.startsWith('POST') && ApiHeader({ ...HEADERS.key, required: false }),
  ];
  return applyDecorators(...decorators.filter((decorator) => decorator !== false));
}

/** Undefined for a handler that is no operation of the API. */
export function operationOf(handler: object): OperationSpec | undefined {
  return Reflect.getMetadata(OPERATION, handler) as OperationSpec | undefined;
}

function problemsOf({ at, problems = [], role, body, ifMatch, perSite }: OperationSpec): DeclaredProblem[] {
  const codes: DeclaredProblem[] = ['invalid-request', ...problems];
  if (role !== 'anyone') codes.push('unauthorized');
  if (role !== 'anyone' && role !== 'viewer') codes.push('forbidden');
  if (perSite !== false) codes.push('site-not-found');
  if (ifMatch !== undefined) codes.push('not-found', 'version-conflict');
  if (ifMatch === 'required') codes.push('version-required');
  if (at.startsWith('POST')) codes.push('idempotency-key-reused');
  if (body !== undefined) codes.push(...JSON_PROBLEMS);
  return codes;
}

/** A response for each status, which names its codes. */
function problemResponses(codes: readonly DeclaredProblem[]): MethodDecorator[] {
  const byStatus = new Map<number | 'default', string[]>([['default', ['Any other problem']]]);
  for (const code of new Set(codes)) {
    const status = code === 'template' ? TEMPLATE_ERROR_STATUS : PROBLEM_STATUS[code];
    const name = code === 'template' ? 'a template error' : `\`${code}\``;
    byStatus.set(status, [...(byStatus.get(status) ?? []), name]);
  }
  return Array.from(byStatus, ([status, names]) =>
    ApiResponse({ status, description: names.join(', '), content: PROBLEM_CONTENT }),
  );
}
