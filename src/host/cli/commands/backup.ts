import { messageOf } from '../../../platform/database/startup-error.js';
import { describeContents, explain, jobFor, STANDARD_STREAM, warnOfMissingMedia } from '../archives.js';
import type { CommandSpec } from '../command.js';
import { CommandError, EXIT } from '../exit-codes.js';
import { whenAborted } from '../own-process.js';
import { loadLocalSettings, withDatabase } from '../reach-database.js';

export const backupCommand: CommandSpec<{ force?: boolean }> = {
  name: 'backup',
  summary: 'write every site, with its history, media and users, to one archive; the server may be running',
  examples: [
    ['backup', 'to a dated file in this folder'],
    ['backup /var/backups/', 'to a dated file in that one'],
    ['backup site.backup --force', 'in place of an earlier one'],
    ["backup - | ssh vault 'cat > site.backup'", 'to standard output'],
  ],
  declare(command) {
    command
      .argument('[file]', 'a file, a folder, or "-" for standard output', '.')
      .option('--force', 'replace the file if it exists');
  },
  async run(context, { force = false }, given = '.') {
    const { terminal, stop } = context;
    const isPiped = given === STANDARD_STREAM;
    if (isPiped && terminal.isJson)
      throw new CommandError('The archive and --json cannot share standard output. Name a file.', EXIT.usage);
    if (isPiped && process.stdout.isTTY)
      throw new CommandError(
        'An archive is not for a terminal. Pipe it somewhere, or name a file.',
        EXIT.usage,
      );
    const { backUp } = await import('../../../transfer/backup/backup.js');
    const { chooseFile, writeWhole } = await import('../../../transfer/backup/archive-file.js');
    const settings = loadLocalSettings(terminal);
    const file = isPiped ? undefined : await chooseFile(given, force);
    const summary = await withDatabase(settings, stop, {}, (url) => {
      const job = jobFor(url, settings, context);
      return file === undefined
        ? backUp(job, standardOutput(stop))
        : writeWhole(file, force, (write) => backUp(job, write));
    }).catch(explain);
    warnOfMissingMedia(terminal, summary);
    if (file === undefined) terminal.note(`Backed up ${describeContents(summary)}.`);
    else terminal.result({ file, ...summary }, `Backed up ${describeContents(summary)}, to ${file}`);
    return summary.missingMedia > 0 ? EXIT.broken : EXIT.done;
  },
};

/** A reader that goes away is a failure here, and one that stalls does not outlast a stop. */
function standardOutput(stop: AbortSignal): (bytes: Buffer) => Promise<void> {
  const stopped = whenAborted(stop);
  return async (bytes) => {
    const written = new Promise<Error | null | undefined>((resolve) => process.stdout.write(bytes, resolve));
    const error = await Promise.race([written, stopped]);
    stop.throwIfAborted();
    if (error) throw new CommandError(`Cannot write to standard output (${messageOf(error)}).`);
  };
}
