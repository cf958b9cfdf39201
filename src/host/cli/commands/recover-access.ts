import type { CommandSpec } from '../command.js';
import { EXIT } from '../exit-codes.js';
import { loadLocalSettings } from '../local-settings.js';

export const recoverAccessCommand: CommandSpec = {
  name: 'recover-access',
  summary: 'print a one-time link that resets a password, or creates the first administrator',
  examples: [['recover-access admin@example.com', 'for that user']],
  declare(command) {
    command.argument('[email]', 'whose password; the only administrator if absent');
  },
  async run(context, _options, email) {
    const { recoverAccess } = await import('../recover-access.js');
    await recoverAccess(loadLocalSettings(context.terminal), email, context);
    return EXIT.done;
  },
};
