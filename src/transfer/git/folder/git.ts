/** Git is only ever asked for evidence. Without it, or outside a repository, each answer is "not known". */
import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { itemKey } from '../server/content.js';
import { foldersOf, itemAt, SIDECAR } from './file-names.js';
import { LOCK } from './lock.js';
import { MANIFEST } from './manifest.js';

const MOST_ANCESTORS = 50_000;
/** Of the commits that changed the folder, those in which a file's earlier versions are looked for. */
const MOST_CHANGES = 200;
const MOST_OUTPUT_BYTES = 200_000_000;
const SOURCES = foldersOf();

/** The commit that is checked out, and how the folder differs from it. */
export interface Head {
  readonly commit: string;
  /** The nearest first, beginning with `commit`. */
  readonly history: readonly string[];
  readonly isShallow: boolean;
  /** The keys of the items whose files are not as the commit has them. */
  readonly uncommitted: ReadonlySet<string>;
  /** Those of the files that git ignores, such as what a build makes of the commit. */
  readonly ignored: ReadonlySet<string>;
  readonly isLockCommitted: boolean;
}

async function output(root: string, args: readonly string[], input = ''): Promise<Buffer | undefined> {
  const options = { timeout: 20_000, windowsHide: true, maxBuffer: MOST_OUTPUT_BYTES };
  const run = promisify(execFile)('git', ['-C', root, '--no-optional-locks', ...args], {
    ...options,
    encoding: 'buffer',
  });
  // If git has ended or is missing, the run itself fails.
  run.child.stdin?.on('error', () => undefined).end(input);
  return (await run.catch(() => undefined))?.stdout;
}

async function git(root: string, ...args: string[]): Promise<string | undefined> {
  return (await output(root, args))?.toString();
}

/** Undefined unless git tracks this very folder: a repository's history says nothing of a copy that lies in it. */
export async function readHead(root: string): Promise<Head | undefined> {
  if (!(await git(root, 'ls-files', '--', MANIFEST))) return undefined;
  const listing = ['--porcelain', '-z', '--no-renames', '--untracked-files=all', '--ignored'];
  const [commits, prefix, status] = await Promise.all([
    git(root, 'rev-list', '--parents', `--max-count=${MOST_ANCESTORS}`, 'HEAD', '--'),
    git(root, 'rev-parse', '--show-prefix'),
    git(root, 'status', ...listing, '--', ...SOURCES, LOCK),
  ]);
  if (commits === undefined || prefix === undefined || status === undefined) return undefined;

  const lines = commits.trim().split('\n');
  const history = lines.map((line) => line.split(' ', 1).join(''));
  // Where a shallow clone ends, git lists no parents. The commit itself still names them.
  const ends = lines.filter((line) => !line.includes(' '));
  const beyond = (await readObjects(root, ends)).flatMap((object) => {
    const header = object.toString().split('\n\n', 1).join('');
    return Array.from(header.matchAll(/^parent (\w+)$/gm), ([, parent = '']) => parent);
  });

  const changes = status
    .split('\0')
    .map((entry) => ({ isIgnored: entry.startsWith('!!'), path: entry.slice(3 + prefix.trimEnd().length) }));
  const keysOf = (areIgnored: boolean): Set<string> =>
    new Set(changes.flatMap(({ isIgnored, path }) => (isIgnored === areIgnored ? (keyAt(path) ?? []) : [])));
  return {
    commit: history[0] ?? '',
    history: [...history, ...beyond],
    isShallow: beyond.length > 0,
    uncommitted: keysOf(false),
    ignored: keysOf(true),
    isLockCommitted: !changes.some(({ path }) => path === LOCK),
  };
}

/** What recent commits made of the files of these items. `bytes` is undefined for a deletion. */
export async function committedVersions(
  root: string,
  keys: ReadonlySet<string>,
): Promise<{ key: string; path: string; bytes: Buffer | undefined }[]> {
  const listing = ['-m', '--root', '--raw', '-z', '--no-abbrev', '--no-renames', '--relative', '--format='];
  const log = await git(root, 'log', ...listing, `--max-count=${MOST_CHANGES}`, '--', ...SOURCES);
  const versions = Array.from(
    log?.matchAll(/:\d+ \d+ \w+ (\w+) (\w)\0([^\0]+)/g) ?? [],
    ([, blob = '', change, path = '']) => ({
      blob: change === 'D' ? '' : blob,
      path,
      key: keyAt(path) ?? '',
    }),
  ).filter(({ key, path }) => keys.has(key) && !path.endsWith(SIDECAR));
  const kept = versions.filter(({ blob }) => blob !== '');
  const objects = await readObjects(
    root,
    kept.map(({ blob }) => blob),
  );
  return [
    ...versions.filter(({ blob }) => blob === '').map((version) => ({ ...version, bytes: undefined })),
    ...kept.slice(0, objects.length).map((version, index) => ({ ...version, bytes: objects[index] })),
  ];
}

/** In the order of the ids, as far as they can be read. */
async function readObjects(root: string, ids: readonly string[]): Promise<Buffer[]> {
  const all = await output(root, ['cat-file', '--batch=%(objectsize)'], ids.map((id) => `${id}\n`).join(''));
  const objects: Buffer[] = [];
  for (let at = 0; all !== undefined && at < all.length;) {
    const start = all.indexOf('\n', at) + 1;
    const size = Number(all.toString('latin1', at, start));
    if (Number.isNaN(size)) break;
    objects.push(all.subarray(start, start + size));
    at = start + size + 1;
  }
  return objects;
}

function keyAt(path: string): string | undefined {
  const item = itemAt(path);
  return item && itemKey(item);
}
