import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { addAbortSignal } from 'node:stream';
import { StartupError } from '../../../platform/database/startup-error.js';
import { meter } from '../../../transfer/backup/job.js';
import type { Restored } from '../../../transfer/backup/restore.js';
import { describeContents, explain, jobFor, STANDARD_STREAM, warnOfMissingMedia } from '../archives.js';
import type { CommandSpec, Context } from '../command.js';
import { CommandError, EXIT } from '../exit-codes.js';
import { loadLocalSettings, withDatabase } from '../reach-database.js';
import { counted } from '../terminal.js';

export const restoreCommand: CommandSpec<{ verifyOnly?: boolean; keepAccess?: boolean }> = {
  name: 'restore',
  summary: 'fill an empty database from an archive, all or nothing',
  examples: [
    ['restore site.backup', 'into DATABASE_URL, or else a new embedded Postgres'],
    ['restore site.backup --verify-only', 'check the archive, with no database'],
    ['restore - < site.backup', 'from standard input'],
  ],
  declare(command) {
    command
      .argument('<file>', 'an archive made by backup, or "-" for standard input')
      .option('--verify-only', 'read all of the archive and check it, and restore nothing')
      .option(
        '--keep-access',
        'keep sign-ins, links and API tokens working, if none was revoked since the backup',
      );
  },
  async run(context, { verifyOnly = false, keepAccess = false }, file = STANDARD_STREAM) {
    if (file === STANDARD_STREAM && process.stdin.isTTY)
      throw new CommandError('Standard input is a terminal. Pipe an archive in, or name a file.', EXIT.usage);
    await (verifyOnly ? verify(file, context) : restoreFrom(file, context, keepAccess)).catch(explain);
    return EXIT.done;
  },
};

async function verify(file: string, context: Context): Promise<void> {
  const { verifyArchive } = await import('../../../transfer/backup/archive.js');
  const summary = await verifyArchive(read(file, 'Checking', context));
  warnOfMissingMedia(context.terminal, summary);
  context.terminal.result(
    summary,
    `The archive is intact: ${describeContents(summary)}, made at ${summary.createdAt} by Masterpage ${summary.version}.`,
  );
}

async function restoreFrom(file: string, context: Context, keepAccess: boolean): Promise<void> {
  const { terminal, stop } = context;
  const { ArchiveReader, verifyArchive } = await import('../../../transfer/backup/archive.js');
  const { restore } = await import('../../../transfer/backup/restore.js');
  const settings = loadLocalSettings(terminal);
  // What can be read twice is checked first, so that a damaged one does not even make a data folder.
  if ((await sizeOf(file)) !== undefined) await verifyArchive(read(file, 'Checking', context));
  const archive = await ArchiveReader.open(read(file, 'Restoring', context));
  // It was made while this command waited for it, so it holds the installation as it is now.
  const madeAt = Date.parse(archive.manifest.createdAt);
  const isMove = file === STANDARD_STREAM && madeAt >= performance.timeOrigin && madeAt <= Date.now();
  const restored = await withDatabase(settings, stop, { create: true }, (url) =>
    restore({ ...jobFor(url, settings, context), keepsAccess: keepAccess || isMove }, archive),
  );
  warnOfMissingMedia(terminal, restored);
  const target = settings.databaseUrl === undefined ? settings.dataFolder : 'DATABASE_URL';
  terminal.result(restored, describe(restored, target));
}

async function sizeOf(file: string): Promise<number | undefined> {
  const facts = file === STANDARD_STREAM ? undefined : await stat(file).catch(() => undefined);
  return facts?.isFile() === true ? facts.size : undefined;
}

async function* read(file: string, doing: string, { terminal, stop }: Context): AsyncGenerator<Buffer> {
  const size = await sizeOf(file);
  const stream =
    file === STANDARD_STREAM ? process.stdin : createReadStream(file, { highWaterMark: 1024 * 1024 });
  try {
    yield* meter(terminal.progress, doing, size)(addAbortSignal(stop, stream));
  } catch (error) {
    throw StartupError.because(`Cannot read ${file === STANDARD_STREAM ? 'standard input' : file}`, error);
  }
}

function describe(restored: Restored, target: string): string {
  const { createdAt, migrations, mediaFiles, mediaStore } = restored;
  const { unsentMails, unsentWebhooks, dueReleases, suspendedTokens } = restored;
  return [
    `Restored ${describeContents(restored)}, as of ${createdAt}, into ${target}`,
    mediaFiles > 0 && `Media is kept in ${mediaStore === 's3' ? 'S3' : 'Postgres'}.`,
    migrations.length > 0 && `Applied ${counted(migrations.length, 'later migration')}.`,
    unsentMails + unsentWebhooks > 0 &&
      `Waiting at the time, and not sent again: ${counted(unsentMails, 'mail')} and ${counted(unsentWebhooks, 'webhook call')}. The admin can send each.`,
    dueReleases > 0 && `The first server to start will publish ${counted(dueReleases, 'overdue release')}.`,
    suspendedTokens !== null &&
      `A backup cannot know what was revoked later, so sign-ins and links have ended, and ${counted(suspendedTokens, 'API token')} must be resumed under "API tokens". Users, roles and passwords are as they were then: repeat any later change under "Users".`,
    'To serve it, start the server with the same settings.',
  ]
    .filter((line) => line !== false)
    .join('\n');
}
