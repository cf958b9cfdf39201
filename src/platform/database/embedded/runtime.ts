import { type ChildProcess, execFileSync, spawn, spawnSync, type StdioOptions } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { lchown, lstat, lutimes, mkdtemp, readdir, readFile, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { codeOf, messageOf, StartupError } from '../startup-error.js';
import { copyBinaries, type Program, programPath } from './binaries.js';
import type { DataFolder } from './data-folder.js';

/** A way to run Postgres's programs that works for this user on this machine. */
export interface Runtime {
  binaries: string;
  /** Set when we are root, which Postgres refuses to be. */
  account?: Account;
  /** A command that runs each program. */
  wrapper?: string[];
}

const COPY_PREFIX = 'masterpage-postgres-';
const OWN_WORKING_FOLDER = '/proc/self/cwd';

/** Postgres gets no secrets from us, and no PG* or locale variable can change how it behaves. */
const INHERITED_VARIABLES = /^(path|systemroot|comspec|temp|tmp|ld_library_path)$/i;

/** Tries each way in order of the privileges it leaves Postgres. It replaces any earlier copy of the programs. */
export async function chooseRuntime(binaries: string, folder: DataFolder): Promise<Runtime> {
  await removeBinariesCopy(folder);
  if (process.getuid?.() !== 0) {
    const fault = faultOf({ binaries });
    if (fault === undefined) return { binaries };
    throw new StartupError(`The embedded Postgres does not run here (${fault}). Set DATABASE_URL.`);
  }

  const account = await chooseAccount(folder.cluster);
  const fault = faultOf({ binaries, account });
  if (fault === undefined) return { binaries, account };

  // Postgres resolves its own real path, so the account needs the programs in a place it can reach.
  for (const parent of new Set([tmpdir(), '/tmp', '/var/tmp'])) {
    const copy = await makeBinariesCopy(binaries, parent, folder).catch(() => undefined);
    if (copy !== undefined && faultOf({ binaries: copy, account }) === undefined) {
      return { binaries: copy, account };
    }
    await removeBinariesCopy(folder);
  }

  // Where root may not become another user, it still passes for "nobody" in a user namespace with no map.
  const wrapper = ['unshare', '--user'];
  if (faultOf({ binaries, wrapper }) === undefined) return { binaries, wrapper };

  throw new StartupError(
    `Postgres does not run as root, and could not be run as user ${account.uid} (${fault}). Run as an ordinary user, or set DATABASE_URL.`,
  );
}

interface Invocation {
  command: string;
  args: string[];
  options: Partial<Account> & { env: NodeJS.ProcessEnv; windowsHide: true };
}

export function invocation(runtime: Runtime, program: Program, args: string[]): Invocation {
  const path = programPath(runtime.binaries, program);
  const [command = path, ...rest] = [...(runtime.wrapper ?? []), path, ...args];
  const inherited = Object.entries(process.env).filter(([name]) => INHERITED_VARIABLES.test(name));
  const env = { ...Object.fromEntries(inherited), LC_ALL: 'C', TZ: 'UTC' };
  return { command, args: rest, options: { ...runtime.account, env, windowsHide: true } };
}

function faultOf(runtime: Runtime): string | undefined {
  const { command, args, options } = invocation(runtime, 'postgres', ['--version']);
  const { error, status, stderr } = spawnSync(command, args, { ...options, encoding: 'utf8' });
  if (error) return messageOf(error);
  return status === 0 ? undefined : stderr.trim();
}

async function makeBinariesCopy(binaries: string, parent: string, folder: DataFolder): Promise<string> {
  const copy = await mkdtemp(join(parent, COPY_PREFIX));
  await writeFile(folder.binariesNote, copy).catch(async (error: unknown) => {
    await rm(copy, { recursive: true });
    throw error;
  });
  await copyBinaries(binaries, copy);
  return copy;
}

/** Keeps a copy from looking old to a cleaner of temporary files. False if any of it is gone all the same. */
export async function refreshBinariesCopy(original: string, { binaries }: Runtime): Promise<boolean> {
  if (binaries === original) return true;
  try {
    // Once it is gone, any user can make a folder of that name.
    if ((await lstat(binaries)).uid !== process.getuid?.()) return false;
    const now = new Date();
    const names = await readdir(original, { recursive: true }).catch(() => []);
    for (const name of ['', ...names]) await lutimes(join(binaries, name), now, now);
    return true;
  } catch (error) {
    return codeOf(error) !== 'ENOENT';
  }
}

/** Removes the copy made for this data folder, whether by this process or by one that was killed. */
export async function removeBinariesCopy(folder: DataFolder): Promise<void> {
  const copy = await readFile(folder.binariesNote, 'utf8').catch(() => '');
  const stats = await lstat(copy).catch(() => undefined);
  if (basename(copy).startsWith(COPY_PREFIX) && stats && stats.uid === process.getuid?.()) {
    await rm(copy, { recursive: true, force: true });
  }
  await rm(folder.binariesNote, { force: true });
}

interface Account {
  uid: number;
  gid: number;
}

const CANDIDATES = ['postgres', 'nobody', 'daemon'];

/** Whom Postgres runs as when we are root: whoever owns the cluster, or else an existing system user. */
async function chooseAccount(cluster: string): Promise<Account> {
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

interface ProgramCall {
  program: Program;
  cluster: string;

  args: string[];
  /** Single-user mode's last argument. */
  database?: string;
}

/** Starts one of Postgres's programs. It does not see the terminal's Ctrl-C, and does not outlive us. */
export async function spawnProgram(
  runtime: Runtime,
  { program, cluster, args, database }: ProgramCall,
  stdio: StdioOptions,
): Promise<ChildProcess> {
  // A child enters its working folder before it gives up root, so on Linux it can go on using it even when the folders
  // above are closed to it.
  const folder = runtime.account && existsSync(OWN_WORKING_FOLDER) ? OWN_WORKING_FOLDER : cluster;
  const target = ['-D', folder, ...(database ? [database] : [])];
  const call = invocation(runtime, program, [...args, ...target]);
  // On Windows a hidden child that is not detached already behaves so.
  const posix = process.platform !== 'win32';
  const child = spawn(call.command, call.args, { ...call.options, cwd: cluster, detached: posix, stdio });
  if (posix && child.pid !== undefined) tether(child);
  await once(child, 'spawn');
  return child;
}

/** However this process ends, its end of the pipe closes, and the shell then interrupts the child. */
function tether(child: ChildProcess): void {
  const shell = spawn('/bin/sh', ['-c', `read line || kill -INT ${String(child.pid)}`], {
    cwd: '/',
    env: {},
    detached: true,
    stdio: ['pipe', 'ignore', 'ignore'],
  });
  // Without the shell, the next start stops what was left running.
  shell.on('error', () => undefined);
  shell.stdin.on('error', () => undefined);
  child.once('exit', () => shell.stdin.end('\n'));
}

/** Runs a program to its end. If it fails, throws a StartupError in the program's own words. */
export async function runProgram(runtime: Runtime, call: ProgramCall, input = ''): Promise<void> {
  const child = await spawnProgram(runtime, call, ['pipe', 'ignore', 'pipe']);
  let output = '';
  child.stderr?.setEncoding('utf8').on('data', (text: string) => (output += text));
  child.stdin?.on('error', () => undefined).end(input);
  await once(child, 'close');
  if (child.exitCode !== 0) {
    throw new StartupError(
      `Cannot set up the embedded Postgres: ${complaintIn(output) ?? howItEnded(child)}`,
    );
  }
}

/** The first fatal message that is not a client being turned away, with its detail, or else the last line. */
export function complaintIn(output: string): string | undefined {
  const fatal = /(?:FATAL|PANIC|error): +(?! |the database system is )(.*)(?:\r?\n.*DETAIL: +(.*))?/.exec(
    output,
  );
  if (fatal) return fatal.slice(1).filter(Boolean).join('. ');
  return output.trim().split('\n').at(-1) || undefined;
}

export function howItEnded({ exitCode, signalCode }: ChildProcess): string {
  return signalCode ? `killed by ${signalCode}` : `exit code ${String(exitCode)}`;
}
