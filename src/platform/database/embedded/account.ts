import { execFileSync } from 'node:child_process';
import { lchown, lstat, readdir } from 'node:fs/promises';
import { join } from 'node:path';
import { StartupError } from '../startup-error.js';

export interface Account {
  uid: number;
  gid: number;
}

const CANDIDATES = ['postgres', 'nobody', 'daemon'];

/** Whom Postgres runs as when we are root: whoever owns the cluster, or else an existing system user. */
export async function chooseAccount(cluster: string): Promise<Account> {
  const owner = await lstat(cluster).catch(() => undefined);
  if (owner && owner.uid !== 0) return { uid: owner.uid, gid: owner.gid };

  for (const name of CANDIDATES) {
    const account = lookUp(name);
    if (account && account.uid !== 0) return account;
  }
  throw new StartupError(
    `Postgres does not run as root, and none of the users ${CANDIDATES.join(', ')} exists. Run as an ordinary user, or set DATABASE_URL.`,
  );
}

function lookUp(name: string): Account | undefined {
  const id = (flag: string): number => Number(execFileSync('id', [flag, name], { stdio: 'pipe' }).toString());
  try {
    return { uid: id('-u'), gid: id('-g') };
  } catch {
    return undefined;
  }
}

/** Gives a tree to the account. The top goes last, so that an interrupted hand-over is done again. */
export async function handOver(folder: string, account: Account): Promise<void> {
  if ((await lstat(folder)).uid === account.uid) return;
  for (const entry of await readdir(folder, { withFileTypes: true })) {
    const path = join(folder, entry.name);
    await (entry.isDirectory() ? handOver(path, account) : lchown(path, account.uid, account.gid));
  }
  await lchown(folder, account.uid, account.gid);
}
