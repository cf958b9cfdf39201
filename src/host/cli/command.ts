import type { Command } from 'commander';
import type { ExitCode } from './exit-codes.js';
import type { Terminal } from './terminal.js';

export interface Context {
  readonly terminal: Terminal;
  readonly stop: AbortSignal;
}

/** One command. Its module is loaded for every run, so `run` imports whatever is heavy. */
export interface CommandSpec<Options = never> {
  readonly name: string;
  readonly summary: string;
  /** Command lines without the leading "masterpage", each with what it does. */
  readonly examples: readonly (readonly [line: string, about: string])[];
  /** Adds the arguments and options. Every command has `--json`. */
  declare(command: Command): void;
  run(context: Context, options: Options, ...args: (string | undefined)[]): Promise<ExitCode>;
}
