import { codeOf, messageOf, StartupError } from '../../platform/database/startup-error.js';
import { isUnreachable } from '../../platform/database/unreachable.js';
import { ArchiveError } from '../../transfer/backup/frames.js';
import { CommandError, EXIT } from './exit-codes.js';

/** Gives a line in place of a stack for what an archive, the disk or Postgres is to blame for. */
export function explained(error: unknown): unknown {
  if (error instanceof ArchiveError)
    return new CommandError(`${error.message} Nothing was changed.`, EXIT.broken, { code: error.code });
  if (error instanceof StartupError || error instanceof CommandError) return error;
  if (isUnreachable(error))
    return new CommandError(`The database went away (${messageOf(error)}). Run this again once it is back.`);
  const code = codeOf(error);
  return code === undefined ? error : new CommandError(`${messageOf(error)}.`, EXIT.failed, { code });
}
