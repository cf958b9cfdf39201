import { createHash } from 'node:crypto';
import type { Stats } from 'node:fs';
import { digestOf, isPlainFile, itemKey, type Named } from '../server/content.js';
import { decodeFile, type Disk, notPlain, signatureOf } from './disk.js';
import { broken, BrokenFiles, type FileProblem, FolderError, positionIn } from './errors.js';
import { checkName, foldersOf, itemAt, SIDECAR, withoutSidecar } from './file-names.js';
import { type ParsedFile, readItem, toYaml } from './item-file.js';
import { Lock } from './lock.js';
import { MANIFEST, type Manifest, newManifest, readManifest } from './manifest.js';

export interface LocalFile extends Named, ParsedFile {
  readonly path: string;
  /** For a plain file: that of its sidecar, and a line with the hash of its bytes. */
  readonly text: string;
  readonly digest: string;
}

/** A folder at one moment. */
export interface Folder {
  readonly disk: Disk;
  readonly manifest: Manifest;
  readonly isNew: boolean;
  readonly lock: Lock;
  /** By item key. */
  readonly files: ReadonlyMap<string, LocalFile>;
  /** The keys of the files that cannot be read. They must not pass for deleted. */
  readonly unreadable: ReadonlySet<string>;
  readonly problems: readonly FileProblem[];
  /** Files of other kinds. */
  readonly ignored: readonly string[];
  readonly signature: string;
}

export type Files = Pick<Folder, 'files'>;

export function listSources(disk: Disk, { format }: Manifest): Promise<Map<string, Stats>> {
  return disk.list(foldersOf(format));
}

export async function readFolder(disk: Disk, { mayBeNew = false } = {}): Promise<Folder> {
  const stored = await readManifest(disk);
  if (stored === undefined && !mayBeNew)
    throw new FolderError(
      `There is no ${MANIFEST} in ${disk.root}. Name the folder, or make one with "masterpage pull".`,
    );
  const manifest = stored ?? newManifest();
  const [lock, listing] = [await Lock.read(disk), await listSources(disk, manifest)];
  const [files, paths, unreadable] = [
    new Map<string, LocalFile>(),
    new Map<string, string>(),
    new Set<string>(),
  ];
  const [problems, ignored]: [FileProblem[], string[]] = [[], []];

  for (const [listed, stats] of listing) {
    const item = itemAt(listed);
    // It may stand for a folder, whose files would all seem to be deleted.
    if ((item === undefined || isPlainFile(item)) && !stats.isFile()) throw notPlain(listed);
    if (item === undefined) {
      ignored.push(listed);
      continue;
    }
    const path = withoutSidecar(listed, item);
    if (path !== listed && listing.has(path)) continue;
    const key = itemKey(item);
    try {
      checkName(path, item);
      const twin = paths.get(key);
      const message = `This names the same ${item.type} as ${twin ?? ''}, since letter case is not compared.`;
      if (twin !== undefined) throw broken({ file: path, code: 'name-taken', message });
      paths.set(key, path);
      const text = isPlainFile(item)
        ? withHash(await disk.read(path + SIDECAR), await disk.bytes(path))
        : await disk.read(path);
      if (text !== undefined) files.set(key, toFile(item, path, text));
    } catch (error) {
      if (!(error instanceof BrokenFiles)) throw error;
      problems.push(...error.problems);
      unreadable.add(key);
      files.delete(key);
    }
  }
  return {
    disk,
    manifest,
    isNew: stored === undefined,
    lock,
    files,
    unreadable,
    problems,
    ignored,
    signature: signatureOf(listing),
  };
}

/** Of a version of a file that is not on disk. Undefined if it cannot be read. */
export function digestOfBytes(path: string, bytes: Buffer): string | undefined {
  const item = itemAt(path);
  try {
    return (
      item && toFile(item, path, isPlainFile(item) ? withHash('', bytes) : decodeFile(path, bytes)).digest
    );
  } catch (error) {
    if (error instanceof BrokenFiles) return undefined;
    throw error;
  }
}

function withHash(sidecar = '', bytes: Buffer | undefined): string {
  const hash = bytes && { sha256: createHash('sha256').update(bytes).digest('hex') };
  return sidecar.replace(/(?<=[^\n])$/, '\n') + toYaml(hash ?? {});
}

function toFile(item: Named, path: string, text: string): LocalFile {
  try {
    const parsed = readItem(isPlainFile(item) ? path + SIDECAR : path, item.type, text);
    const { content } = parsed;
    // A layout with a blank source gets one from the server, whatever white space it has.
    const isBlank = item.type === 'layout' && content.source?.trim() === '';
    return {
      ...item,
      ...parsed,
      path,
      text,
      digest: digestOf(item.type, isBlank ? { ...content, source: '' } : content),
    };
  } catch (error) {
    const markers = markersIn({ path, text });
    throw markers === undefined ? error : broken(markers);
  }
}

/** Those of git, and those of a pull. */
export function markersIn({ path, text }: Pick<LocalFile, 'path' | 'text'>): FileProblem | undefined {
  const offset = text.search(/^(?:<{7}|>{7}) /m);
  if (offset < 0) return undefined;
  const message = 'This has conflict markers. Keep what should stay, and take the markers out.';
  return { file: path, ...positionIn(text, offset), code: 'conflict-markers', message };
}
