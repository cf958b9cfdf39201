import type { Database, Db } from '../../platform/database/database.js';
import { StartupError } from '../../platform/database/startup-error.js';
import { changeAccess } from '../access-changes.js';
import { type Account, ACTIVE_ADMINISTRATORS, userWithEmail } from '../users/user.store.js';
import { issueSetupLink, issueUserLink } from './issue-link.js';
import type { IssuedLink } from './link.schemas.js';

const OPERATOR = { label: 'Command line' };

/**
 * A way in for whoever can reach the database: a link for the user with this email, or else for the only
 * administrator, or else to create the first. Every refusal is a StartupError.
 */
export function issueRecoveryLink(
  database: Database,
  email: string | undefined,
  adminUrl: string,
): Promise<IssuedLink & { email?: string }> {
  return changeAccess(database, async (db) => {
    const setup = email === undefined ? await issueSetupLink(db, OPERATOR, adminUrl) : undefined;
    if (setup !== undefined) return setup;
    const user = await chooseUser(db, email);
    return { ...(await issueUserLink(db, OPERATOR, user, adminUrl)), email: user.email };
  });
}

async function chooseUser(db: Db, email: string | undefined): Promise<Account> {
  const administrators = await db.user.findMany({
    where: ACTIVE_ADMINISTRATORS,
    orderBy: { emailKey: 'asc' },
  });
  const remedy =
    administrators.length === 0
      ? 'Leave the email out to create the first administrator.'
      : `Give an administrator's email: ${administrators.map((user) => user.email).join(', ')}.`;

  if (email === undefined) {
    const [only, another] = administrators;
    if (only !== undefined && another === undefined) return only;
    throw new StartupError(`There are several administrators. ${remedy}`);
  }
  const user = await userWithEmail(db, email.trim());
  if (user === null) throw new StartupError(`There is no user "${email}". ${remedy}`);
  if (user.disabled) throw new StartupError(`${user.email} is disabled. ${remedy}`);
  return user;
}
