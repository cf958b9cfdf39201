import { adminOriginOf } from '../address.js';
import type { CommandSpec } from '../command.js';
import { EXIT } from '../exit-codes.js';
import { loadLocalSettings, startIfCurrent, withDatabase } from '../reach-database.js';

export const recoverAccessCommand: CommandSpec = {
  name: 'recover-access',
  summary: 'print a one-time link that resets a password, or creates the first administrator',
  examples: [['recover-access admin@example.com', 'for that user']],
  declare(command) {
    command.argument('[email]', 'whose password; the only administrator if absent');
  },
  async run({ terminal, stop }, _options, email) {
    const { issueRecoveryLink } = await import('../../../access/links/issue-link.js');
    const { Database } = await import('../../../platform/database/database.js');
    const settings = loadLocalSettings(terminal);
    const adminUrl = adminOriginOf(settings) + settings.adminPath;
    const link = await withDatabase(settings, stop, {}, (url) =>
      startIfCurrent(url, stop, {}, () => {
        const database = new Database(url);
        return issueRecoveryLink(database, email, adminUrl).finally(() => database.close());
      }),
    );
    const purpose =
      link.email === undefined ? 'create the first administrator' : `choose a password for ${link.email}`;
    terminal.result(
      link,
      `To ${purpose}, open this one-time link while the server is running:\n  ${link.url}\nIt expires at ${link.expiresAt}.`,
    );
    return EXIT.done;
  },
};
