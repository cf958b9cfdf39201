import { issueRecoveryLink } from '../../access/links/recovery.js';
import { Database } from '../../platform/database/database.js';
import type { Settings } from '../../platform/settings/settings.js';
import { adminOriginOf } from './address.js';
import type { Context } from './command.js';
import { reachDatabase } from './reach-database.js';
import { requireCurrent } from './require-current.js';

/** Prints a link that lets the operator in. The server may be running or stopped. */
export async function recoverAccess(
  settings: Settings,
  email: string | undefined,
  { terminal, stop }: Context,
): Promise<void> {
  const adminUrl = adminOriginOf(settings) + settings.adminPath;
  const postgres = await reachDatabase(settings, stop);
  // A lost connection also fails the query under way, which is where it is reported.
  const database = new Database(postgres.url, () => undefined);
  try {
    await requireCurrent(postgres.url, stop);
    const link = await issueRecoveryLink(database, email, adminUrl);
    const purpose =
      link.email === undefined ? 'create the first administrator' : `choose a password for ${link.email}`;
    terminal.result(
      link,
      `To ${purpose}, open this one-time link while the server is running:\n  ${link.url}\nIt expires at ${link.expiresAt}.`,
    );
  } finally {
    await database.close().finally(() => postgres.stop());
  }
}
