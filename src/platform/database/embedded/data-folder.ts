import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { access, constants, mkdir, open, realpath } from 'node:fs/promises';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { codeOf, messageOf, StartupError } from '../startup-error.js';

/** A data folder that this process alone may use, until `release` or the end of the process. */
export interface DataFolder {
  path: string;
  /** Postgres's own files. It exists only once it is complete. */
  cluster: string;
  passwordFile: string;
  logFile: string;
  /** The log of the latest run that ended unasked. */
  crashLogFile: string;
  /** Names the temporary copy of Postgres's programs, while there is one. */
  binariesNote: string;
  release: Release;
}

type Release = () => Promise<unknown>;

/** macOS's flag to take an flock while opening, which Node passes on but does not name. */
const O_EXLOCK = 0x20;

/** Creates the folder if need be, and locks it. */
export async function claimDataFolder(wanted: string): Promise<DataFolder> {
  try {
    await mkdir(wanted, { recursive: true, mode: 0o700 });
    await access(wanted, constants.R_OK | constants.W_OK | constants.X_OK);
    const path = await realpath(wanted);
    return {
      path,
      cluster: join(path, 'postgres'),
      passwordFile: join(path, 'postgres.password'),
      logFile: join(path, 'postgres.log'),
      crashLogFile: join(path, 'postgres.crash.log'),
      binariesNote: join(path, 'postgres.binaries'),
      release: await lock(path),
    };
  } catch (error) {
    throw new StartupError(explain(error, wanted), { cause: error });
  }
}

/** The kernel holds every kind of lock here, so none outlives a killed process. */
async function lock(path: string): Promise<Release> {
  if (process.platform === 'darwin') return lockByFile(path);
  const releaseSocket = await lockBySocket(path);
  if (process.platform === 'win32') return releaseSocket;
  try {
    const releaseFile = await lockByFlock(path);
    return () => releaseFile().finally(releaseSocket);
  } catch (error) {
    await releaseSocket();
    throw error;
  }
}

/**
 * A socket's name does not reach another container or machine, and a file's lock does. Node cannot take one, but the
 * `flock` program can on a file that it inherits, and the lock lasts until we close that. Without it, this locks nothing.
 */
async function lockByFlock(path: string): Promise<Release> {
  const file = await open(join(path, 'lock'), 'a', 0o600);
  const { status, stderr } = spawnSync('flock', ['-n', '3'], {
    stdio: ['ignore', 'ignore', 'pipe', file.fd],
  });
  // It explains every failure but a lock that is taken.
  if (status !== 1 || stderr.length > 0) return () => file.close();
  await file.close();
  throw Object.assign(new Error('The folder is locked.'), { code: 'EAGAIN' });
}

async function lockByFile(path: string): Promise<Release> {
  const flags = constants.O_CREAT | constants.O_RDWR | constants.O_NONBLOCK | O_EXLOCK;
  const file = await open(join(path, 'lock'), flags, 0o600);
  return () => file.close();
}

async function lockBySocket(path: string): Promise<Release> {
  const name = `masterpage-${createHash('sha256').update(path).digest('hex')}`;
  // Node versions pad an abstract socket's name differently unless it has the full length.
  const address = process.platform === 'win32' ? `\\\\.\\pipe\\${name}` : `\0${name}`.padEnd(108, '-');
  const server = createServer((socket) => socket.destroy()).unref();
  await once(server.listen({ path: address, exclusive: true }), 'listening');
  return () => once(server.close(), 'close');
}

function explain(error: unknown, path: string): string {
  switch (codeOf(error)) {
    case 'EADDRINUSE':
    case 'EAGAIN':
      return `Another Masterpage is already using the data folder ${path}. Stop it, or set MASTERPAGE_DATA to another folder.`;
    case 'EEXIST':
    case 'ENOTDIR':
      return `MASTERPAGE_DATA must name a folder, but ${path} is a file or lies under one.`;
    default:
      return `Cannot use the data folder ${path} (${messageOf(error)}). Set MASTERPAGE_DATA to a folder you may write to.`;
  }
}
