/** A fault the operator can fix. The message is one line, holds no secret, and is shown without a stack. */
export class StartupError extends Error {
  override readonly name = 'StartupError';

  constructor(message: string, options?: ErrorOptions) {
    super(message.replaceAll(/\s*[\r\n]\s*/g, ' '), options);
  }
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
