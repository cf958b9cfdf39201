import { type ChildProcess, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, constants, openSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { type AddressInfo, createServer } from 'node:net';
import { setTimeout as delay } from 'node:timers/promises';
import { StartupError } from '../startup-error.js';
import type { DataFolder } from './data-folder.js';
import { markOf, readPidFile } from './leftovers.js';
import { complaintIn, howItEnded, invocation, type Runtime, spawnProgram } from './runtime.js';

export const LOOPBACK = '127.0.0.1';

export interface Postmaster {
  port: number;
  /** Settles with how the process ended, whoever ended it. */
  ended: Promise<string>;
  stop(): Promise<void>;
}

/** Someone took the port first, or the children of a killed server have yet to notice. */
const PASSING_FAULT = /could not create any TCP\/IP sockets|pre-existing shared memory block/;
const RETRY_FOR_MS = 15_000;
const CLEAN_STOP_MS = 20_000;
/** With O_APPEND, whoever needs the space can empty the file while Postgres runs. */
const LOG_FLAGS = constants.O_WRONLY | constants.O_CREAT | constants.O_TRUNC | constants.O_APPEND;

/** Starts Postgres's main process on loopback, on a free port unless one is set, and waits until it accepts connections. */
export async function startPostmaster(
  runtime: Runtime,
  folder: DataFolder,
  settings: Record<string, string>,
  signal?: AbortSignal,
): Promise<Postmaster> {
  const deadline = Date.now() + RETRY_FOR_MS;
  for (;;) {
    const port = Number(settings.port ?? (await freePort()));
    const child = await launch(runtime, folder, { ...settings, port: String(port) });
    // An 'error' is only a signal that could not be sent.
    child.on('error', () => undefined);
    const ended = new Promise((resolve) => child.once('exit', resolve)).then(() => howItEnded(child));
    const stop = async (): Promise<void> => {
      send(runtime, child, 'INT');
      const impatience = setTimeout(send, CLEAN_STOP_MS, runtime, child, 'QUIT');
      await ended;
      clearTimeout(impatience);
    };

    // There is no time limit, because recovery after a crash takes as long as it takes.
    while (isRunning(child) && !signal?.aborted) {
      const pidFile = await readPidFile(folder.cluster);
      if (pidFile?.ready && pidFile.pid === child.pid) return { port, ended, stop };
      await delay(20);
    }
    await stop();
    signal?.throwIfAborted();

    const complaint = complaintIn(await readFile(folder.logFile, 'utf8')) ?? (await ended);
    if (!PASSING_FAULT.test(complaint) || Date.now() > deadline) {
      throw new StartupError(`The embedded Postgres did not start (${complaint}). See ${folder.logFile}.`);
    }
    await delay(200);
  }
}

async function launch(
  runtime: Runtime,
  { path, cluster, logFile }: DataFolder,
  settings: Record<string, string>,
): Promise<ChildProcess> {
  const args = [
    ...Object.entries(settings).map(([name, value]) => `${name}=${value}`),
    `listen_addresses=${LOOPBACK}`,
    'unix_socket_directories=',
    'log_checkpoints=off',
    // Tells whoever reads a process list which site this is.
    `masterpage.data=${path}`,
    await markOf(cluster),
  ].flatMap((setting) => ['-c', setting]);

  const log = openSync(logFile, LOG_FLAGS, 0o600);
  try {
    return await spawnProgram(runtime, { program: 'postgres', cluster, args }, ['ignore', log, log]);
  } finally {
    closeSync(log);
  }
}

function isRunning(child: ChildProcess): boolean {
  return child.exitCode === null && child.signalCode === null;
}

/** INT is Postgres's fast, clean shutdown. QUIT is immediate, and the next start replays the log. */
function send(runtime: Runtime, child: ChildProcess, signal: 'INT' | 'QUIT'): void {
  if (!isRunning(child)) return;
  if (process.platform !== 'win32') child.kill(`SIG${signal}`);
  else {
    const { command, args, options } = invocation(runtime, 'pg_ctl', ['kill', signal, String(child.pid)]);
    if (spawnSync(command, args, options).status !== 0) child.kill();
  }
}

async function freePort(): Promise<number> {
  const server = createServer();
  await once(server.listen(0, LOOPBACK), 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}
