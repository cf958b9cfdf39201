// Each makes something in a folder from the clone as it now is, and returns what to give to `npm install`.
import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { npm, succeed } from './commands.js';

export async function fromTarball(folder) {
  await npm('.', 'pack', `--pack-destination=${folder}`);
  const tarball = readdirSync(folder).find((name) => name.endsWith('.tgz'));
  return join(folder, tarball);
}

/** A repository of its own, so that changes which are not yet committed are checked too. */
export async function fromGit(folder) {
  const repository = join(folder, 'repository');
  const listed = execFileSync('git', ['ls-files', '-z', '--cached', '--others', '--exclude-standard']);
  for (const file of String(listed).split('\0').filter(existsSync)) cpSync(file, join(repository, file));

  const settings = ['user.name=Check', 'user.email=check@example.com', 'commit.gpgSign=false'];
  const git = (...args) => succeed(repository, 'git', ...settings.flatMap((one) => ['-c', one]), ...args);
  await git('init');
  await git('add', '--all');
  await git('commit', '--no-verify', '--message=Check the install');
  return `git+${pathToFileURL(repository).href}`;
}
