import { createHash } from 'node:crypto';
import { mkdir, readdir, readFile, rename, rm, rmdir, writeFile } from 'node:fs/promises';
import { dirname, join, resolve, sep } from 'node:path';
import { codeOf, StartupError } from '../../platform/database/startup-error.js';
import { foldersAbove } from '../import/reading/source-folder.js';

/** Lists the files that exports have put there, as hashes: it is served too, and must not give away unlisted pages. */
const RECORD = '.masterpage-export';
const STAGE = `${RECORD}.partial`;
/** A server's settings and its database. Whoever serves the folder would serve these too. */
const SECRET = /^\.(?:env(?:\..*)?|masterpage)$/;
const BAD_NAME = ['EEXIST', 'ENOTDIR', 'EISDIR', 'ENAMETOOLONG', 'EINVAL', 'EILSEQ'];

const hashOf = (file: string): string => createHash('sha256').update(file).digest('base64url').slice(0, 22);

/** The folder of an export. Files gather in a subfolder until `commit`, and only those of an export are ever removed. */
export class OutputFolder {
  readonly #files = new Set<string>();
  readonly #stage: string;

  private constructor(
    readonly path: string,
    private readonly earlier: ReadonlySet<string>,
    private readonly isNew: boolean,
  ) {
    this.#stage = join(path, STAGE);
  }

  /** Writes nothing. It refuses a folder with secrets, and one with visible files that has never had an export. */
  static async open(given: string): Promise<OutputFolder> {
    const path = resolve(given);
    const entries = await readdir(path).catch((error: unknown) => {
      if (codeOf(error) === 'ENOENT') return undefined;
      throw StartupError.because(`Cannot use ${path} as a folder`, error);
    });
    const secret = entries?.find((name) => SECRET.test(name));
    if (secret !== undefined)
      throw new StartupError(`${path} holds ${secret}, which must not be served. Name another folder.`);
    const record =
      entries?.includes(RECORD) === true ? await readFile(join(path, RECORD), 'utf8') : undefined;
    if (record === undefined && entries?.some((name) => !name.startsWith('.')) === true)
      throw new StartupError(`${path} has files that no export made. Name an empty folder, or a new one.`);
    return new OutputFolder(path, new Set(record?.split('\n')), entries === undefined);
  }

  get size(): number {
    return this.#files.size;
  }

  has(file: string): boolean {
    return this.#files.has(file);
  }

  async startOver(): Promise<void> {
    this.#files.clear();
    await rm(this.#stage, { recursive: true, force: true });
    await mkdir(this.#stage, { recursive: true });
  }

  /** `file` has slashes. False if no file can have that name, or another has it. */
  async write(file: string, body: Buffer | AsyncIterable<Buffer>): Promise<boolean> {
    const path = join(this.#stage, file);
    if (!path.startsWith(this.#stage + sep) || file.toLowerCase().startsWith(RECORD)) return false;
    try {
      await mkdir(dirname(path), { recursive: true });
      await writeFile(path, body, { flag: 'wx' });
    } catch (error) {
      if (BAD_NAME.includes(codeOf(error) ?? '')) return false;
      throw error;
    }
    this.#files.add(file);
    return true;
  }

  async commit(): Promise<void> {
    const present = await this.#list('');
    const own = present.filter((file) => this.earlier.has(hashOf(file)));
    this.#refuseClashes(present.filter((file) => !this.earlier.has(hashOf(file))));

    await this.#record([...own, ...this.#files]);
    for (const file of own.filter((one) => !this.#files.has(one))) {
      await rm(join(this.path, file));
      // Only an empty one goes.
      for (const folder of foldersAbove(file).slice(0, -1))
        await rmdir(join(this.path, folder)).catch(() => undefined);
    }
    for (const file of this.#files) {
      await mkdir(dirname(join(this.path, file)), { recursive: true });
      await rename(join(this.#stage, file), join(this.path, file));
    }
    await this.#record([...this.#files]);
  }

  /** Takes away what has not been committed. */
  async close(): Promise<void> {
    await rm(this.#stage, { recursive: true, force: true });
    if (this.isNew) await rmdir(this.path).catch(() => undefined);
  }

  /** A symbolic link counts as a file, so nothing is written through one. Some disks ignore letter case. */
  #refuseClashes(others: readonly string[]): void {
    const wanted = new Set([...this.#files].map((file) => file.toLowerCase()));
    const folders = new Set([...wanted].flatMap(foldersAbove));
    const clash = others.find((other) => {
      const name = other.toLowerCase();
      return folders.has(name) || [name, ...foldersAbove(name)].some((one) => wanted.has(one));
    });
    if (clash !== undefined)
      throw new StartupError(
        `${join(this.path, clash)} is in the way, and no export made it. Move it, and try again.`,
      );
  }

  async #list(folder: string, found: string[] = []): Promise<string[]> {
    for (const entry of await readdir(join(this.path, folder), { withFileTypes: true })) {
      const file = folder + entry.name;
      if (file === RECORD || file === STAGE) continue;
      if (entry.isDirectory()) await this.#list(`${file}/`, found);
      else found.push(file);
    }
    return found;
  }

  async #record(files: readonly string[]): Promise<void> {
    await writeFile(join(this.#stage, RECORD), `${files.map(hashOf).sort().join('\n')}\n`);
    await rename(join(this.#stage, RECORD), join(this.path, RECORD));
  }
}
