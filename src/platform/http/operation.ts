import { applyDecorators, HttpCode, SetMetadata } from '@nestjs/common';
import { ApiHeader, ApiOperation, ApiQuery, ApiResponse } from '@nestjs/swagger';
import type { z } from 'zod';
import type { Role } from './actor.js';
import { CSRF_HEADER } from './call.js';
import type { ProblemCode } from './problem.js';
import { SITE_HINT } from './site-choice.js';

export const LEAST_ROLE = 'masterpage:least-role';
export const PER_SITE = 'masterpage:per-site';
/** Where an operation's problems wait in the OpenAPI document, until its body is known too. */
export const DECLARED_PROBLEMS = 'x-declared-problems';

/** `template` stands for all the codes of template errors. */
export type DeclaredProblem = ProblemCode | 'template';

export interface OperationSpec {
  readonly summary: string;
  readonly description?: string;
  /** The least role that may call it. `anyone` needs no credentials. */
  readonly role: Role | 'anyone';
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
  const headers = versioned
    ? { ETag: { description: 'Send it as If-Match.', schema: { type: 'string' } } }
    : undefined;
  const decorators = [
    HttpCode(status),
    SetMetadata(LEAST_ROLE, role),
    SetMetadata(PER_SITE, perSite),
    ApiOperation({
      summary,
      description,
      'x-least-role': role,
      [DECLARED_PROBLEMS]: problemsOf(spec),
      ...(role === 'anyone' ? { security: [] } : {}),
    } as object),
    ApiResponse({
      status,
      description: { 200: 'Done.', 201: 'Created.', 204: 'Done.' }[status],
      standardSchema: answer,
      headers,
    }),
  ];
  if (perSite)
    decorators.push(ApiQuery({ name: 'site', required: false, type: String, description: SITE_HINT }));
  if (ifMatch !== undefined) {
    const description = 'The ETag you read, or `*` for whatever is there now.';
    decorators.push(ApiHeader({ name: 'If-Match', required: ifMatch === 'required', description }));
  }
  if (spec.problems?.includes('csrf-refused') === true) {
    const description = 'Any value. It shows that no page of another origin made the call.';
    decorators.push(
      ApiHeader({ name: CSRF_HEADER, required: true, description, schema: { type: 'string', default: '1' } }),
    );
  }
  return applyDecorators(...decorators);
}

function problemsOf({ problems = [], role, ifMatch, perSite = true }: OperationSpec): DeclaredProblem[] {
  const codes: DeclaredProblem[] = ['invalid-request', ...problems];
  if (role !== 'anyone') codes.push('unauthorized');
  if (role !== 'anyone' && role !== 'viewer') codes.push('forbidden');
  if (perSite) codes.push('site-not-found');
  if (ifMatch !== undefined) codes.push('not-found', 'version-conflict');
  if (ifMatch === 'required') codes.push('version-required');
  return codes;
}
