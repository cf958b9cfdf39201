import { spawnSync } from 'node:child_process';
import { readFile, rm, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { codeOf, StartupError } from '../startup-error.js';

const STOP_TIMEOUT_MS = 10_000;

export interface PidFile {
  pid: number;
  port: number;
  ready: boolean;
}

export async function readPidFile(cluster: string): Promise<PidFile | undefined> {
  const lines = (await readFile(join(cluster, 'postmaster.pid'), 'utf8').catch(() => '')).split('\n');
  const pid = Number(lines[0]);
  return Number.isInteger(pid) && pid > 0
    ? { pid, port: Number(lines[3]), ready: lines[7]?.trim() === 'ready' }
    : undefined;
}

/**
 * A setting for the server's command line by which a later start knows it, since a pid may have been reused.
 * It stays the same when the folder is moved, and differs for a copy.
 */
export async function markOf(cluster: string): Promise<string> {
  const { dev, ino } = await stat(cluster, { bigint: true });
  return `masterpage.cluster=d${String(dev)}i${String(ino)}x`;
}

/** Stops the server that a killed Masterpage left on this cluster. The caller holds the folder's lock. */
export async function clearLeftovers(cluster: string): Promise<void> {
  const pidFile = await readPidFile(cluster);
  if (pidFile) await stopOrphan(pidFile.pid, await markOf(cluster));
  // Postgres would refuse to start if the file were empty, or if its pid were now another process's.
  await rm(join(cluster, 'postmaster.pid'), { force: true });
}

async function stopOrphan(pid: number, mark: string): Promise<void> {
  const isRunning = async (): Promise<boolean> => (await commandLineOf(pid)).includes(mark);
  for (const signal of ['SIGINT', 'SIGQUIT'] as const) {
    if (!(await isRunning())) return;
    try {
      process.kill(pid, signal);
    } catch (error) {
      if (codeOf(error) !== 'ESRCH') break;
    }
    const deadline = Date.now() + STOP_TIMEOUT_MS;
    while ((await isRunning()) && Date.now() < deadline) await delay(25);
  }
  if (await isRunning()) {
    throw new StartupError(
      `Postgres from an earlier start is still running as process ${pid}. Stop it first.`,
    );
  }
}

async function commandLineOf(pid: number): Promise<string> {
  switch (process.platform) {
    case 'linux':
      return readFile(`/proc/${pid}/cmdline`, 'utf8').catch(() => '');
    case 'win32':
      // Windows ends a Node process's children with it, so there is no orphan to find.
      return '';
    default:
      return spawnSync('/bin/ps', ['-ww', '-o', 'command=', '-p', String(pid)], { encoding: 'utf8' }).stdout;
  }
}
