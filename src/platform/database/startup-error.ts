/** A fault the operator can fix. The message is one line, holds no secret, and is shown without a stack. */
export class StartupError extends Error {
  override readonly name = 'StartupError';

  constructor(message: string, options?: ErrorOptions) {
    super(message.replaceAll(/\s*[\r\n]\s*/g, ' '), options);
  }

  /** Says what failed, then in brackets the words of the error that caused it, and then what to do. */
  static because(failure: string, cause: unknown, remedy = ''): StartupError {
    return new StartupError(`${failure} (${messageOf(cause)}). ${remedy}`.trimEnd(), { cause });
  }
}

/** For the operator: a StartupError's one line, and any other error's stack. */
export function describeError(error: unknown): string {
  return error instanceof StartupError ? error.message : ((error as Partial<Error>).stack ?? String(error));
}

/** The `code` that Node and Postgres put on their errors, such as ENOENT or 28P01. */
export function codeOf(error: unknown): string | undefined {
  const code = (error as { code?: unknown } | null | undefined)?.code;
  return typeof code === 'string' ? code : undefined;
}

export function messageOf(error: unknown): string {
  const message = (error as { message?: unknown } | null | undefined)?.message;
  return typeof message === 'string' && message !== '' ? message : (codeOf(error) ?? String(error));
}
