/** Reading and writing below the folder. No symbolic link is followed, so nothing outside it is published or changed. */
import { randomUUID } from 'node:crypto';
import type { Stats } from 'node:fs';
import { lstat, mkdir, readdir, readFile, rename, rm, rmdir, writeFile } from 'node:fs/promises';
import { dirname, join, posix } from 'node:path';
import { codeOf, messageOf } from '../../../platform/database/startup-error.js';
import { decodeText } from '../../../platform/text/decode-text.js';
import { plainText } from '../server/content.js';
import { broken, FolderError } from './errors.js';

/** The largest source, in UTF-16 with CRLF, stays below this. */
const MOST_FILE_BYTES = 10_000_000;
export const HIDDEN = /^[.#~]/;
/** What editors keep beside a file while they save it, and file managers in a folder. */
export const CLUTTER =
  /(?:~|\.(?:tmp|sw.|bak|orig|crswap)|___jb_\w+___|\/(?:thumbs\.db|desktop\.ini|4913))$/i;

export class Disk {
  constructor(readonly root: string) {}

  /** Everything at and below the paths that is not a folder, in order. */
  async list(paths: readonly string[]): Promise<Map<string, Stats>> {
    const found = new Map<string, Stats>();
    const visit = async (path: string): Promise<void> => {
      const stats = await this.#stat(path);
      if (stats?.isDirectory() === false && !CLUTTER.test(path)) found.set(path, stats);
      if (stats?.isDirectory() !== true) return;
      const names = (await this.#try('read', path, (whole) => readdir(whole))) ?? [];
      for (const name of names.sort()) if (!HIDDEN.test(name)) await visit(`${path}/${name}`);
    };
    for (const path of paths) await visit(path);
    return found;
  }

  /** Undefined if there is no such file. */
  async read(file: string): Promise<string | undefined> {
    if (((await this.#stat(file))?.size ?? 0) > MOST_FILE_BYTES)
      throw broken({
        file,
        code: 'too-large',
        message: 'This has over 10 MB, and no source may have over 2 MB.',
      });
    const bytes = await this.bytes(file);
    return bytes && decodeFile(file, bytes);
  }

  async bytes(file: string): Promise<Buffer | undefined> {
    if ((await this.#stat(file))?.isFile() === false) throw notPlain(file);
    return this.#try('read', file, (whole) => readFile(whole));
  }

  /** The file is replaced in one step, so an editor or a watcher never sees half of it. */
  async write(file: string, text: string | Buffer): Promise<void> {
    for (let folder = posix.dirname(file); folder !== '.'; folder = posix.dirname(folder))
      if ((await this.#stat(folder))?.isDirectory() === false) throw notPlain(folder);
    await this.#try('write', file, async (whole) => {
      const temporary = join(dirname(whole), `.${randomUUID()}.tmp`);
      await mkdir(dirname(whole), { recursive: true });
      await writeFile(temporary, text, { flag: 'wx' })
        .then(() => rename(temporary, whole))
        .finally(() => rm(temporary, { force: true }));
    });
  }

  /** Also removes the folders that this leaves empty. */
  async remove(file: string): Promise<void> {
    await this.#try('remove', file, (whole) => rm(whole, { force: true }));
    for (let folder = posix.dirname(file); folder !== '.'; folder = posix.dirname(folder))
      await rmdir(join(this.root, folder)).catch(() => undefined);
  }

  #stat(path: string): Promise<Stats | undefined> {
    return this.#try('read', path, (whole) => lstat(whole));
  }

  /** What is not there, or has just gone, reads as undefined. */
  async #try<Result>(
    verb: string,
    path: string,
    use: (whole: string) => Promise<Result>,
  ): Promise<Result | undefined> {
    const whole = join(this.root, path);
    try {
      return await use(whole);
    } catch (error) {
      if (verb === 'read' && codeOf(error) === 'ENOENT') return undefined;
      throw new FolderError(`Cannot ${verb} ${whole} (${messageOf(error)}).`, { cause: error });
    }
  }
}

/** A file's text as `plainText` gives it. It must be UTF-8, or UTF-16 with a byte order mark. */
export function decodeFile(file: string, bytes: Buffer): string {
  const { text, encoding, fault } = decodeText(bytes);
  if (fault === undefined) return plainText(text);
  const message = `This is not ${encoding.toUpperCase()} text. Save the file as UTF-8.`;
  throw broken({ file, ...fault, code: 'invalid-encoding', message });
}

export function notPlain(file: string): Error {
  return broken({
    file,
    code: 'not-a-file',
    message: 'This must be a plain file or folder. Symbolic links are not followed.',
  });
}

/** Differs whenever one of the files does. */
export function signatureOf(listing: Iterable<[string, Stats]>): string {
  return JSON.stringify(
    Array.from(listing, ([path, { ino, size, mtimeMs, ctimeMs }]) => [path, ino, size, mtimeMs, ctimeMs]),
  );
}
