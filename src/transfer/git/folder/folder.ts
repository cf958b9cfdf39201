import type { Stats } from 'node:fs';
import { digestOf, itemKey } from '../server/content.js';
import { type Disk, notPlain, signatureOf } from './disk.js';
import { broken, BrokenFiles, type FileProblem, FolderError, positionIn } from './errors.js';
import { checkName, FOLDERS, itemAt, type Named } from './file-names.js';
import { type ParsedFile, readItem } from './item-file.js';
import { Lock } from './lock.js';
import { MANIFEST, type Manifest, newManifest, readManifest } from './manifest.js';
import { decodeFile } from './text.js';

export interface LocalFile extends Named, ParsedFile {
  readonly path: string;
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

export function listSources(disk: Disk): Promise<Map<string, Stats>> {
  return disk.list(Object.values(FOLDERS));
}

export async function readFolder(disk: Disk, { mayBeNew = false } = {}): Promise<Folder> {
  const manifest = await readManifest(disk);
  if (manifest === undefined && !mayBeNew)
    throw new FolderError(
      `There is no ${MANIFEST} in ${disk.root}. Name the folder, or make one with "masterpage pull".`,
    );
  const [lock, listing] = [await Lock.read(disk), await listSources(disk)];
  const [files, paths, unreadable] = [
    new Map<string, LocalFile>(),
    new Map<string, string>(),
    new Set<string>(),
  ];
  const [problems, ignored]: [FileProblem[], string[]] = [[], []];

  for (const [path, stats] of listing) {
    const item = itemAt(path);
    // It may stand for a folder, whose files would all seem to be deleted.
    if (item === undefined && !stats.isFile()) throw notPlain(path);
    if (item === undefined) {
      ignored.push(path);
      continue;
    }
    const key = itemKey(item);
    try {
      checkName(path, item);
      const twin = paths.get(key);
      const message = `This names the same ${item.type} as ${twin ?? ''}, since letter case is not compared.`;
      if (twin !== undefined) throw broken({ file: path, code: 'name-taken', message });
      paths.set(key, path);
      const text = await disk.read(path);
      if (text !== undefined) files.set(key, toFile(item, path, text));
    } catch (error) {
      if (!(error instanceof BrokenFiles)) throw error;
      problems.push(...error.problems);
      unreadable.add(key);
      files.delete(key);
    }
  }
  const origin = { manifest: manifest ?? newManifest(), isNew: manifest === undefined };
  return { disk, ...origin, lock, files, unreadable, problems, ignored, signature: signatureOf(listing) };
}

/** Of a version of a file that is not on disk. Undefined if it cannot be read. */
export function digestOfBytes(path: string, bytes: Buffer): string | undefined {
  const item = itemAt(path);
  try {
    return item && toFile(item, path, decodeFile(path, bytes)).digest;
  } catch (error) {
    if (error instanceof BrokenFiles) return undefined;
    throw error;
  }
}

function toFile(item: Named, path: string, text: string): LocalFile {
  try {
    const parsed = readItem(path, item.type, text);
    const { content } = parsed;
    // A layout with a blank source gets one from the server, whatever white space it has.
    const isBlank = item.type === 'layout' && content.source.trim() === '';
    return {
      ...item,
      ...parsed,
      path,
      text,
      digest: digestOf(isBlank ? { ...content, source: '' } : content),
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
