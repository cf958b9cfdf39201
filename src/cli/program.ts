import { Command } from 'commander';
import { StartupError } from '../database/startup-error.js';
import { VERSION } from '../settings/package.js';
import { tuneRuntime } from './tune-runtime.js';
import { serve } from './serve.js';
import { describeSettings, loadSettings } from '../settings/settings.js';

/** Runs a `masterpage` command, until it ends or `stop` aborts, and returns its exit code. */
export async function runCli(args: string[], stop: AbortSignal): Promise<number> {
  tuneRuntime();
  const program = new Command('masterpage')
    .description('A CMS whose nested master layouts live in Postgres.')
    .version(VERSION)
    .addHelpText('afterAll', `\n${describeSettings()}`);

  program
    .command('serve')
    .description('serve the site, the API and the admin')
    .option('-c, --config <file>', 'a module that registers code, as MASTERPAGE_CONFIG')
    .action(({ config }: { config?: string }) => {
      const settings = loadSettings(warn);
      return serve({ ...settings, configFile: config ?? settings.configFile }, stop);
    });

  program
    .command('recover-access')
    .description('print a one-time link that resets a password, or creates the first administrator')
    .argument('[email]', 'whose password; the only administrator if absent')
    .action(async (email: string | undefined) => {
      // Loaded this late so that help and the other commands need not wait for Prisma.
      const { recoverAccess } = await import('./recover-access.js');
      await recoverAccess(loadSettings(warn), email, stop);
    });

  try {
    await program.parseAsync(args, { from: 'user' });
    return 0;
  } catch (error) {
    console.error(error instanceof StartupError ? `Error: ${error.message}` : error);
    return 1;
  }
}

function warn(warning: string): void {
  console.error(`Warning: ${warning}`);
}
