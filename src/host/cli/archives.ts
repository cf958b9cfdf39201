/** What `backup`, `restore` and `export` do and say alike. */
import { codeOf, messageOf, StartupError } from '../../platform/database/startup-error.js';
import { isUnreachable } from '../../platform/database/unreachable.js';
import type { Settings } from '../../platform/settings/settings.js';
import type { Summary } from '../../transfer/backup/archive.js';
import { ArchiveError } from '../../transfer/backup/frames.js';
import type { Job } from '../../transfer/backup/job.js';
import type { Context } from './command.js';
import { CommandError, EXIT } from './exit-codes.js';
import { counted, type Terminal } from './terminal.js';

export const STANDARD_STREAM = '-';

export function jobFor(databaseUrl: string, { s3 }: Settings, { terminal, stop }: Context): Job {
  return { databaseUrl, s3, signal: stop, progress: terminal.progress, warn: terminal.warn };
}

function sizeInWords(bytes: number): string {
  const [unit, each] = bytes < 1e6 ? ['kB', 1e3] : ['MB', 1e6];
  return `${(bytes / each).toLocaleString('en', { maximumFractionDigits: 1 })} ${unit}`;
}

export function describeContents({ rows, mediaFiles, bytes }: Summary): string {
  return `${counted(rows, 'row')} and ${counted(mediaFiles, 'media file')}, ${sizeInWords(bytes)}`;
}

export function warnOfMissingMedia(terminal: Terminal, { missingMedia }: Summary): void {
  if (missingMedia > 0)
    terminal.warn(`The archive lacks ${counted(missingMedia, 'media file')} that the backup could not find.`);
}

/** Throws a line in place of a stack for what an archive, the disk or Postgres is to blame for. */
export function explain(error: unknown): never {
  if (error instanceof ArchiveError)
    throw new CommandError(`${error.message} Nothing was changed.`, EXIT.broken, { code: error.code });
  if (error instanceof StartupError || error instanceof CommandError) throw error;
  if (isUnreachable(error))
    throw new CommandError(`The database went away (${messageOf(error)}). Run this again once it is back.`);
  const code = codeOf(error);
  throw code === undefined ? error : new CommandError(`${messageOf(error)}.`, EXIT.failed, { code });
}
