/** What a script may branch on. */
export const EXIT = {
  done: 0,
  /** A setting, a file, the database or the server was in the way. */
  failed: 1,
  /** The command line itself is wrong. */
  usage: 2,
  /** The input has errors, or pages would break. */
  broken: 3,
  /** Someone else has changed the same things. */
  conflict: 4,
  /** There are differences, and that was the question. */
  different: 5,
  interrupted: 130,
} as const;

export type ExitCode = (typeof EXIT)[keyof typeof EXIT];

/** Ends a command with a message for people, a code for scripts, and no stack. */
export class CommandError extends Error {
  override readonly name = 'CommandError';

  constructor(
    message: string,
    readonly exitCode: ExitCode = EXIT.failed,
    /** Joins the message under `--json`. */
    readonly details: Readonly<Record<string, unknown>> = {},
  ) {
    super(message);
  }
}
