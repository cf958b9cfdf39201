import type { OpenAPIObject } from '@nestjs/swagger';
import { PROBLEM_STATUS, type ProblemCode, TEMPLATE_ERROR_STATUS } from './problem.js';

/** `template` stands for all the codes of template errors. */
export type DeclaredProblem = ProblemCode | 'template';

/** Where `Operation` leaves an operation's problems, until its body is known too. */
export const DECLARED_PROBLEMS = 'x-declared-problems';

export type DescribedOperation = NonNullable<OpenAPIObject['paths'][string]['get']> & {
  readonly [DECLARED_PROBLEMS]: readonly DeclaredProblem[];
};

const JSON_PROBLEMS: readonly ProblemCode[] = ['invalid-json', 'request-too-large', 'unsupported-media-type'];
const CONTENT = { 'application/problem+json': { schema: { $ref: '#/components/schemas/Problem' } } };

/** Gives an operation a response for each status of its problems, which names their codes. */
export function withProblemResponses({
  [DECLARED_PROBLEMS]: declared,
  ...operation
}: DescribedOperation): object {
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
