import { randomBytes } from 'node:crypto';
import { existsSync } from 'node:fs';
import { lstat, open, rename, rm, stat } from 'node:fs/promises';
import { dirname, join, resolve } from 'node:path';
import { StartupError } from '../../platform/database/startup-error.js';

/** The file that `given` stands for: itself, or a dated one if it is a folder. Throws if it may not be written. */
export async function chooseFile(given: string, mayReplace: boolean): Promise<string> {
  const isFolder = given.endsWith('/') || (await stat(given).catch(() => undefined))?.isDirectory() === true;
  const time = new Date().toISOString().replace(/:|\.\d+/g, '');
  const file = resolve(isFolder ? join(given, `masterpage-${time}.backup`) : given);
  if (!existsSync(dirname(file)))
    throw new StartupError(`There is no folder ${dirname(file)}. Make it first.`);
  await requireWritable(file, mayReplace);
  return file;
}

async function requireWritable(file: string, mayReplace: boolean): Promise<void> {
  const present = await lstat(file).catch(() => undefined);
  if (present === undefined) return;
  if (!present.isFile())
    throw new StartupError(`${file} is not a plain file. To write to a pipe or a device, use "-".`);
  if (!mayReplace)
    throw new StartupError(`${file} exists. Choose another name, or add --force to replace it.`);
}

/** The file gets its name only once it is whole and on the disk. Only its owner may read it. */
export async function writeWhole<Result>(
  file: string,
  mayReplace: boolean,
  fill: (write: (bytes: Buffer) => Promise<void>) => Promise<Result>,
): Promise<Result> {
  const failed = (error: unknown): never => {
    throw StartupError.because(`Cannot write ${file}`, error);
  };
  const partial = `${file}.${randomBytes(4).toString('hex')}.partial`;
  const handle = await open(partial, 'wx', 0o600).catch(failed);
  try {
    const result = await fill((bytes) => handle.appendFile(bytes).catch(failed));
    await handle.sync().catch(failed);
    await handle.close().catch(failed);
    await requireWritable(file, mayReplace);
    await rename(partial, file).catch(failed);
    // Not every system lets a folder be synced.
    await open(dirname(file))
      .then((folder) => folder.sync().finally(() => folder.close()))
      .catch(() => undefined);
    return result;
  } finally {
    await handle.close();
    await rm(partial, { force: true });
  }
}
