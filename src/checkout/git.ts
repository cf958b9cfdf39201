/** Git is only ever asked for evidence. Without it, or outside a repository, each answer is "not known". */
import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { FOLDERS } from './file-names.js';

const COMMIT = /^[\da-f]{40,64}$/;

async function git(root: string, ...args: string[]): Promise<string | undefined> {
  const options = { timeout: 20_000, windowsHide: true };
  const run = promisify(execFile)('git', ['-C', root, '--no-optional-locks', ...args], options);
  return (await run.catch(() => undefined))?.stdout.trim();
}

/** The commit that holds exactly the folder's sources. */
export async function commitOf(root: string): Promise<string | undefined> {
  const folders = Object.values(FOLDERS);
  const status = await git(root, 'status', '--porcelain', '--untracked-files=all', '--', ...folders);
  // A folder that git ignores shows no changes either.
  if (status !== '' || (await git(root, 'ls-files', '--', 'masterpage.json')) === '') return undefined;
  const head = await git(root, 'rev-parse', 'HEAD');
  return COMMIT.test(head ?? '') ? head : undefined;
}

/** Those of the commits that the one checked out builds on. */
export async function ancestorsAmong(root: string, commits: Iterable<string>): Promise<Set<string>> {
  const ancestors = new Set<string>();
  for (const commit of new Set(commits)) {
    if (COMMIT.test(commit) && (await git(root, 'merge-base', '--is-ancestor', commit, 'HEAD')) !== undefined)
      ancestors.add(commit);
  }
  return ancestors;
}
