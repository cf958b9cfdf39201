import { Fault, TemplateError, withSuggestion } from '../../engine/index.js';

/** Every problem the API reports, apart from template errors, which are 422 under the engine's own codes. */
export const PROBLEM_STATUS = {
  'invalid-request': 400,
  'invalid-json': 400,
  unauthorized: 401,
  'wrong-credentials': 401,
  forbidden: 403,
  'csrf-refused': 403,
  'wrong-password': 403,
  'not-found': 404,
  'site-not-found': 404,
  'name-taken': 409,
  'path-taken': 409,
  'host-taken': 409,
  'locale-taken': 409,
  'email-taken': 409,
  'last-administrator': 409,
  'in-use': 409,
  'has-submissions': 409,
  'not-published': 409,
  'would-break-layouts': 409,
  'content-would-be-unplaced': 409,
  'later-change': 409,
  'held-by-release': 409,
  'fix-overlaps': 409,
  'wrong-state': 409,
  'limit-reached': 409,
  'invalid-link': 410,
  'version-conflict': 412,
  'request-too-large': 413,
  'unsupported-media-type': 415,
  'invalid-path': 422,
  'reserved-path': 422,
  'unknown-locale': 422,
  'unknown-theme': 422,
  'invalid-move': 422,
  'invalid-rename': 422,
  'invalid-redirect': 422,
  'invalid-csv': 422,
  'invalid-archive': 422,
  'invalid-html': 422,
  'invalid-image': 422,
  'invalid-recording': 422,
  'image-not-found': 422,
  'form-not-found': 422,
  'private-address': 422,
  'idempotency-key-reused': 422,
  'version-required': 428,
  'too-many-attempts': 429,
  'internal-error': 500,
  'media-store-refused': 500,
  'server-busy': 503,
  'media-store-unavailable': 503,
  'database-unavailable': 503,
} as const;

export type ProblemCode = keyof typeof PROBLEM_STATUS;

export const TEMPLATE_ERROR_STATUS = 422;

const LONGEST_DETAIL = 4_000;

/** A refusal, with the members of its RFC 9457 document. Throwing one undoes the whole operation. */
export class Problem extends Error {
  override readonly name = 'Problem';

  private constructor(
    readonly status: number,
    readonly code: string,
    detail: string,
    readonly members: Readonly<Record<string, unknown>>,
  ) {
    super(shortened(detail));
  }

  static of(code: ProblemCode, detail: string, members: Record<string, unknown> = {}): Problem {
    return new Problem(PROBLEM_STATUS[code], code, detail, members);
  }

  /** For a fault in a file that was sent, under the code of whatever read it. */
  static inInput(code: string, detail: string): Problem {
    return new Problem(TEMPLATE_ERROR_STATUS, code, detail, {});
  }

  /** Undefined for an error that is no refusal. */
  static from(error: unknown): Problem | undefined {
    if (error instanceof Problem) return error;
    if (error instanceof TemplateError) {
      const { code, message, at, suggestion } = error;
      return new Problem(TEMPLATE_ERROR_STATUS, code, message, { ...at, suggestion });
    }
    if (!(error instanceof Fault)) return undefined;
    const { code, message, suggestion } = error;
    return new Problem(TEMPLATE_ERROR_STATUS, code, withSuggestion(message, suggestion), { suggestion });
  }

  with(members: Record<string, unknown>, advice?: string): Problem {
    const detail = advice === undefined ? this.message : `${this.message} ${advice}`;
    return new Problem(this.status, this.code, detail, { ...members, ...this.members });
  }

  toDocument(): Record<string, unknown> {
    const title = this.code.charAt(0).toUpperCase() + this.code.slice(1).replaceAll('-', ' ');
    const { status, code, message: detail } = this;
    return { type: `urn:masterpage:problem:${code}`, title, status, code, detail, ...this.members };
  }
}

/** A detail quotes what was sent, which may be of any length. The cause and the remedy stand at its ends. */
function shortened(detail: string): string {
  const half = LONGEST_DETAIL / 2;
  const text =
    detail.length > LONGEST_DETAIL ? `${detail.slice(0, half - 1)}…${detail.slice(-half)}` : detail;
  return text.toWellFormed();
}

/** Runs a check, and names in any refusal the field of the request that caused it. */
export function inField<T>(field: string, check: () => T): T {
  try {
    return check();
  } catch (error) {
    throw Problem.from(error)?.with({ field }) ?? error;
  }
}

export function notFound(kind: string, reference: string, suggestion?: string): Problem {
  const detail = withSuggestion(`There is no ${kind} "${reference.slice(0, 200)}".`, suggestion);
  return Problem.of('not-found', detail, { suggestion });
}

/** The refusal that `attempt` ends in, if it ends in one. Any other error passes through. */
export function problemOf(attempt: () => unknown): Problem | undefined {
  try {
    attempt();
    return undefined;
  } catch (error) {
    const problem = Problem.from(error);
    if (problem === undefined) throw error;
    return problem;
  }
}
