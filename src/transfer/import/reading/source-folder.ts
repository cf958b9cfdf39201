import { posix } from 'node:path';
import { foldCase } from '../../../engine/index.js';

export interface SourceFile {
  /** With "/" between its parts, and none at the start. */
  readonly path: string;
  readonly size: number;
  /** Throws an UnreadableFile if the bytes are damaged. */
  pieces(): AsyncIterable<Buffer>;
}

export class UnreadableFile extends Error {
  override readonly name = 'UnreadableFile';
}

/** The files of a site, found without regard to letter case, as on Windows. */
export class SourceFolder {
  readonly files: readonly SourceFile[];
  readonly #byKey: ReadonlyMap<string, SourceFile>;

  /** No two of the files may differ in letter case alone. `refused` has the paths of what is no plain file. */
  constructor(
    files: readonly SourceFile[],
    readonly refused: readonly string[] = [],
  ) {
    this.files = files.toSorted((a, b) => (a.path < b.path ? -1 : 1));
    this.#byKey = new Map(files.map((file) => [foldCase(file.path), file]));
  }

  get(path: string): SourceFile | undefined {
    return this.#byKey.get(foldCase(path));
  }

  matching(pattern: RegExp): SourceFile[] {
    return this.files.filter(({ path }) => pattern.test(path));
  }

  /** What lies in a folder, with paths that start there. */
  below(folder: string): SourceFolder {
    const depth = folder === '' ? 0 : folder.split('/').length;
    const inside = this.files.filter(({ path }) => isInside(path, folder));
    return new SourceFolder(
      inside.map((file) => ({ ...file, path: file.path.split('/').slice(depth).join('/') })),
    );
  }
}

/** Empty for the root. */
export function folderOf(path: string): string {
  return path.slice(0, Math.max(0, path.lastIndexOf('/')));
}

/** Nearest first, and the root last. */
export function foldersAbove(path: string): string[] {
  const folder = folderOf(path);
  return folder === '' ? [''] : [folder, ...foldersAbove(folder)];
}

export function isInside(path: string, folder: string): boolean {
  return folder === '' || foldCase(path).startsWith(`${foldCase(folder)}/`);
}

/** The path that a file names: from the root after "~/" or "/", and otherwise from its own folder. */
export function resolvePath(written: string, from: string): string {
  const path = written.trim().replaceAll('\\', '/').normalize('NFC');
  return posix.resolve('/', folderOf(from), path.replace(/^~(?:\/|$)/, '/')).slice(1);
}

/** "Site" for "layouts/Site.master". */
export function stemOf(path: string): string {
  return posix.parse(path).name;
}

/** A file's path as an address, before it is normalised. */
export function addressOf(path: string): string {
  return `/${path.replace(/[%?#]/g, encodeURIComponent)}`;
}
