import { Command, CommanderError } from 'commander';
import { describeError } from '../../platform/database/startup-error.js';
import { VERSION } from '../../platform/settings/package.js';
import { describeSettings } from '../../platform/settings/settings.js';
import type { CommandSpec } from './command.js';
import { backupCommand } from './commands/backup.js';
import { copyCommand } from './commands/copy.js';
import { diffCommand } from './commands/diff.js';
import { exportCommand } from './commands/export.js';
import { importCommand } from './commands/import.js';
import { pullCommand } from './commands/pull.js';
import { pushCommand } from './commands/push.js';
import { recoverAccessCommand } from './commands/recover-access.js';
import { restoreCommand } from './commands/restore.js';
import { serveCommand } from './commands/serve.js';
import { CommandError, EXIT, type ExitCode } from './exit-codes.js';
import { tuneRuntime } from './own-process.js';
import { Terminal } from './terminal.js';

const COMMANDS: readonly CommandSpec[] = [
  serveCommand,
  importCommand,
  pullCommand,
  diffCommand,
  pushCommand,
  copyCommand,
  backupCommand,
  restoreCommand,
  exportCommand,
  recoverAccessCommand,
];

const EXIT_CODES = `Exit codes:
  0 done, 1 failed, 2 wrong command line, 3 errors in the input or pages would break,
  4 conflict with someone else's change, 5 differences found, 130 interrupted`;

/** Runs a `masterpage` command, until it ends or `stop` aborts, and returns its exit code. */
export async function runCli(args: string[], stop: AbortSignal): Promise<ExitCode> {
  tuneRuntime();
  const program = new Command('masterpage')
    .description('A CMS whose nested master layouts live in Postgres.')
    .version(VERSION)
    .exitOverride()
    .showHelpAfterError('Add --help for the options and some examples.')
    .addHelpText('afterAll', `\n${EXIT_CODES}`)
    .addHelpText('after', `\nEach command has a --help with examples.\n\n${describeSettings()}`);

  let exitCode: ExitCode = EXIT.done;
  for (const spec of COMMANDS) {
    const command = program.command(spec.name).description(spec.summary);
    spec.declare(command);
    command.option('--json', 'print the result as JSON').addHelpText('after', describeExamples(spec));
    if (spec === serveCommand) command.addHelpText('after', `\n${describeSettings()}`);
    command.action(async () => {
      exitCode = await run(spec, command, stop);
    });
  }
  try {
    await program.parseAsync(args, { from: 'user' });
  } catch (error) {
    if (!(error instanceof CommanderError)) throw error;
    if (error.exitCode === 0) return EXIT.done;
    if (args.includes('--json')) new Terminal(true).fail(error.message.replace(/^error: /, ''), {});
    return EXIT.usage;
  }
  return exitCode;
}

async function run(spec: CommandSpec, command: Command, stop: AbortSignal): Promise<ExitCode> {
  const options = command.opts<{ json?: boolean }>();
  const terminal = new Terminal(options.json === true);
  try {
    return await spec.run({ terminal, stop }, options as never, ...(command.processedArgs as string[]));
  } catch (error) {
    const failure = error instanceof CommandError ? error : new CommandError(describeError(error));
    const { message, details, exitCode } = stop.aborted
      ? new CommandError('Interrupted.', EXIT.interrupted)
      : failure;
    terminal.fail(message, details);
    return exitCode;
  }
}

function describeExamples({ examples }: CommandSpec): string {
  const width = Math.max(...examples.map(([line]) => line.length));
  const lines = examples.map(([line, about]) => `  masterpage ${line.padEnd(width)}  # ${about}`);
  return `\nExamples:\n${lines.join('\n')}`;
}
