/** A site on this machine, as the zip that the server takes. */
import { constants, createReadStream } from 'node:fs';
import { access, lstat, readdir, stat } from 'node:fs/promises';
import { basename, join, posix, resolve } from 'node:path';
import { type PassThrough, Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { ZipFile } from 'yazl';
import { CLUTTER, PACKAGES, SERVER_FOLDERS } from '../../../core/site/file-kinds.js';
import { codeOf, messageOf } from '../../../platform/database/startup-error.js';
import { meter } from '../../../transfer/backup/job.js';
import { IMPORT_LIMITS } from '../../../transfer/import/conversion/limits.js';
import type { Context } from '../command.js';
import { CommandError, EXIT } from '../exit-codes.js';
import { counted } from '../terminal.js';

/** Databases and uploads, which no import reads. */
const PRIVATE_DATA = /(?:^|\/)App_Data\//i;
const COMPRESSED = /\.(?:jpe?g|png|gif|webp|avif|woff2?|mp[34]|webm|zip|gz|pdf|docx|xlsx|pptx)$/i;
const CAUSES: Partial<Record<string, string>> = {
  ENOENT: 'there is no such file or folder',
  EACCES: 'this user may not read it',
};

export interface SiteSource {
  readonly name: string;
  /** The folder in the archive that stands for the one given. Empty for a zip. */
  readonly top: string;
  /** Fails with a CommandError if a file cannot be read. */
  open(): Readable;
}

interface LocalFile {
  /** From the folder given, with "/" between its parts. */
  readonly path: string;
  readonly location: string;
  readonly size: number;
}

/** Refuses what is past the limits or cannot be read, before anything is sent. */
export async function findSource(context: Context, given: string): Promise<SiteSource> {
  const stats = await reading(given, stat(given));
  const name = basename(resolve(given));
  if (stats.isDirectory()) {
    // Some sites' "~/" is the folder above, so the name counts, unless it would hide all that is below it.
    const isUsable =
      /^[^\\:\p{Cc}]+$/u.test(name) &&
      ![CLUTTER, PACKAGES, SERVER_FOLDERS].some((pattern) => pattern.test(`${name}/`));
    const top = isUsable ? name.normalize('NFC') : 'site';
    const files = await listFiles(context, given);
    return { name: name || top, top, open: () => zipOf(context, top, files) };
  }
  if (!stats.isFile() || (await reading(given, text(createReadStream(given, { end: 1 })))) !== 'PK')
    throw new CommandError(
      `${given} is neither a folder nor a zip. Give the folder that holds the site's pages.`,
      EXIT.broken,
    );
  if (stats.size > IMPORT_LIMITS.bytes) throw tooLarge(given, counted(IMPORT_LIMITS.bytes, 'byte'));
  return { name, top: '', open: () => Readable.from(piecesOfZip(context, given, stats.size)) };
}

async function listFiles({ terminal, stop }: Context, given: string): Promise<LocalFile[]> {
  const files: LocalFile[] = [];
  let bytes = 0;
  async function walk(folder: string, prefix: string): Promise<void> {
    for (const entry of await reading(folder, readdir(folder, { withFileTypes: true }))) {
      stop.throwIfAborted();
      // A zip that was made on Windows and unpacked elsewhere leaves its folders in the names.
      const [location, path] = [join(folder, entry.name), prefix + entry.name.replaceAll('\\', '/')];
      if (path.split('/').includes('..'))
        throw new CommandError(`The name of ${location} cannot be put in a zip. Rename it.`, EXIT.broken);
      const tested = entry.isFile() ? path : `${path}/`;
      if (CLUTTER.test(tested) || PRIVATE_DATA.test(tested)) continue;
      if (entry.isDirectory()) await walk(location, `${path}/`);
      else if (entry.isSymbolicLink()) terminal.warn(`${location} is a symbolic link, and is left out.`);
      else if (!entry.isFile()) terminal.warn(`${location} is not a plain file, and is left out.`);
      else {
        const [{ size }] = await reading(
          location,
          Promise.all([lstat(location), access(location, constants.R_OK)]),
        );
        if (files.push({ path, location, size }) > IMPORT_LIMITS.files)
          throw tooLarge(given, counted(IMPORT_LIMITS.files, 'file'));
        if ((bytes += size) > IMPORT_LIMITS.bytes)
          throw tooLarge(given, counted(IMPORT_LIMITS.bytes, 'byte'));
        terminal.progress('Listing files', files.length);
      }
    }
  }
  await walk(given, '');
  if (files.length === 0) throw new CommandError(`${given} has no files to import.`, EXIT.broken);
  return files;
}

/** One file is open at a time, and is read no faster than the server takes it. */
function zipOf({ terminal }: Context, top: string, files: readonly LocalFile[]): Readable {
  const zip = new ZipFile();
  const output = zip.outputStream as PassThrough;
  for (const [index, { path, location }] of files.entries()) {
    const options = { compressionLevel: COMPRESSED.test(path) ? 0 : 1 };
    zip.addReadStreamLazy(posix.join(top, path), options, (take) => {
      terminal.progress('Sending files', index, files.length);
      const stream = createReadStream(location);
      stream.on('error', (error) => output.destroy(unreadable(location, error)));
      take(null, stream);
    });
  }
  zip.end();
  return output;
}

async function* piecesOfZip({ terminal }: Context, location: string, size: number): AsyncGenerator<Buffer> {
  try {
    yield* meter(terminal.progress, 'Sending', size)(createReadStream(location));
  } catch (error) {
    throw unreadable(location, error);
  }
}

function reading<Result>(location: string, work: Promise<Result>): Promise<Result> {
  return work.catch((error: unknown) => {
    throw unreadable(location, error);
  });
}

function unreadable(location: string, error: unknown): CommandError {
  const cause = location.includes('\uFFFD')
    ? 'its name is not in UTF-8, so rename it'
    : (CAUSES[codeOf(error) ?? ''] ?? messageOf(error));
  return new CommandError(`Cannot read ${location}: ${cause}.`, EXIT.failed, { file: location });
}

function tooLarge(given: string, limit: string): CommandError {
  return new CommandError(
    `${given} has more than the ${limit} that an import takes. Leave out what is no part of the site, or import it in parts.`,
    EXIT.broken,
  );
}
