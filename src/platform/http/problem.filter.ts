import { type ArgumentsHost, Catch, type ExceptionFilter, HttpException } from '@nestjs/common';
import type { Request, Response } from 'express';
import { Database } from '../database/database.js';
import { Log, loggedPath } from '../logging/log.js';
import { requestIdOf } from '../monitoring/request-ids.js';
import { outageOf } from './outage.js';
import { Problem } from './problem.js';

/** The one place where errors become HTTP. What is not a refusal is logged, and the caller gets only its id. */
@Catch()
export class ProblemFilter implements ExceptionFilter {
  constructor(
    private readonly log: Log,
    private readonly database: Database,
  ) {}

  catch(error: unknown, host: ArgumentsHost): void {
    const request = host.switchToHttp().getRequest<Request>();
    const response = host.switchToHttp().getResponse<Response>();
    const problem = Problem.from(error) ?? fromRouter(error, request) ?? this.#unexpected(error, request);
    // A download that fails half way has been cut off.
    if (response.headersSent) return;
    if (problem.status === 401) response.set('WWW-Authenticate', 'Bearer');
    const { retryAfter } = problem.members;
    if (typeof retryAfter === 'number') response.set('Retry-After', String(retryAfter));
    response
      .status(problem.status)
      .type('application/problem+json')
      .end(JSON.stringify(problem.toDocument()));
  }

  #unexpected(error: unknown, request: Request): Problem {
    const { method, path } = request;
    const requestId = requestIdOf(request);
    const outage = outageOf(error, this.database);
    // A probe during an outage is no news: the outage is logged once.
    const level = outage !== undefined && !path.startsWith('/api') ? 'debug' : 'error';
    const fields = { requestId, method, path: loggedPath(path), cause: outage?.message, err: error };
    this.log.write(level, 'An API call failed', fields);
    const problem =
      outage ??
      Problem.of('internal-error', 'The server failed. Its log has the cause, under this request id.');
    return problem.with({ requestId });
  }
}

function fromRouter(error: unknown, { method, path }: Request): Problem | undefined {
  if (!(error instanceof HttpException) || error.getStatus() >= 500) return undefined;
  if (error.getStatus() !== 404) return Problem.of('invalid-request', `${error.message}.`);
  return Problem.of(
    'not-found',
    `There is no route ${method} ${path.slice(0, 200)}. /api/docs lists them all.`,
  );
}
