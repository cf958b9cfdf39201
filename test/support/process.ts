import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { type AddressInfo, createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { SHORT_RUN_FLAGS } from '../../scripts/lib/tools.js';

export const PROJECT_ROOT = fileURLToPath(new URL('../..', import.meta.url));
const CLI = join(PROJECT_ROOT, 'dist/cli/main.js');
const SETTING = /^(PORT|HOST|DATABASE_URL|MASTERPAGE_.*)$/;

export type Environment = Record<string, string | undefined>;

export interface SpawnOptions {
  /** The whole command line. The default is the built `masterpage serve`. */
  command?: string[];
  /** The default is a new empty folder, so no `.env` file is read. */
  cwd?: string;
}

export interface Outcome {
  code: number | null;
  stdout: string;
  stderr: string;
}

const processes: MasterpageProcess[] = [];
const cleanups: (() => Promise<unknown>)[] = [];

/** A real process that leads its own process group. */
export class MasterpageProcess {
  readonly pid: number;
  readonly ended: Promise<Outcome>;
  stdout = '';
  stderr = '';

  constructor(private readonly child: ChildProcess) {
    this.pid = child.pid as number;
    child.stdout?.setEncoding('utf8').on('data', (text: string) => (this.stdout += text));
    child.stderr?.setEncoding('utf8').on('data', (text: string) => (this.stderr += text));
    this.ended = once(child, 'close').then(() => ({
      code: child.exitCode,
      stdout: this.stdout,
      stderr: this.stderr,
    }));
  }

  /** Waits for the site's address, and returns it with no trailing slash. */
  async address(): Promise<string> {
    const printed = (): string | undefined => /Site +(http:\S+)\/\r?\n/.exec(this.stdout)?.[1];
    await until(() => printed() ?? (this.child.exitCode !== null || this.child.signalCode !== null));
    const address = printed();
    if (address) return address;
    await this.ended;
    throw new Error(`Masterpage ended before it was ready:\n${this.stdout}${this.stderr}`);
  }

  stop(signal: NodeJS.Signals = 'SIGTERM'): Promise<Outcome> {
    this.child.kill(signal);
    return this.ended;
  }

  /** What Ctrl-C in a terminal does. */
  interruptGroup(): Promise<Outcome> {
    process.kill(-this.pid, 'SIGINT');
    return this.ended;
  }
}

/** Starts the built command on a free port, with only the given settings. Call `cleanUp` afterwards. */
export function spawnMasterpage(env: Environment = {}, options: SpawnOptions = {}): MasterpageProcess {
  if (!existsSync(CLI)) throw new Error('This test runs the built command: use npm test, or npm run build.');
  const [command, ...args] = options.command ?? cli('serve');
  const inherited = Object.entries(process.env).filter(([name]) => !SETTING.test(name));
  const child = spawn(command as string, args, {
    cwd: options.cwd ?? temporaryFolder(),
    env: { ...Object.fromEntries(inherited), NODE_OPTIONS: '', PORT: '0', ...env },
    detached: process.platform !== 'win32',
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  const masterpage = new MasterpageProcess(child);
  processes.push(masterpage);
  return masterpage;
}

/** Like `spawnMasterpage`, and waits until the site is served at `url`. */
export async function startMasterpage(
  env?: Environment,
  options?: SpawnOptions,
): Promise<MasterpageProcess & { url: string }> {
  const masterpage = spawnMasterpage(env, options);
  return Object.assign(masterpage, { url: await masterpage.address() });
}

export function cli(...args: string[]): string[] {
  return [process.execPath, ...SHORT_RUN_FLAGS, CLI, ...args];
}

/** A folder that only this user may enter. */
export function temporaryFolder(): string {
  const folder = mkdtempSync(join(tmpdir(), 'masterpage-test-'));
  onCleanUp(() => rm(folder, { recursive: true, force: true, maxRetries: 5 }));
  return folder;
}

/** Holds a loopback port on which nothing is ever answered. */
export async function occupyPort(): Promise<{
  port: number;
  connected: Promise<unknown>;
  free(): Promise<void>;
}> {
  const server = createServer((socket) => socket.resume().on('error', () => undefined));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const free = (): Promise<void> => new Promise((resolve) => server.close(() => resolve()));
  onCleanUp(free);
  return { port: (server.address() as AddressInfo).port, connected: once(server, 'connection'), free };
}

export function onCleanUp(cleanup: () => Promise<unknown>): void {
  cleanups.push(cleanup);
}

/** Stops every process started here, then frees the rest, newest first. */
export async function cleanUp(): Promise<void> {
  await Promise.all(processes.splice(0).map((masterpage) => masterpage.stop()));
  for (const cleanup of cleanups.splice(0).reverse()) await cleanup();
}

/** Polls until the condition holds. It gives up just before jest would, so as to name what it waited for. */
export async function until(condition: () => unknown): Promise<void> {
  const deadline = Date.now() + 55_000;
  while (!(await condition())) {
    if (Date.now() > deadline) throw new Error(`Gave up waiting for ${condition.toString()}`);
    await delay(10);
  }
}
