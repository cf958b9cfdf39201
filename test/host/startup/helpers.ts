import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect } from '@jest/globals';
import type { TestDatabase } from '../../support/database.js';
import { onCleanUp, type Outcome } from '../../support/process.js';

/** Windows has neither signals nor file modes. */
export const describeOnPosix = process.platform === 'win32' ? describe.skip : describe;
export const describeOnLinux = process.platform === 'linux' ? describe : describe.skip;

/** The URL of a database that is dropped by `cleanUp`. */
export async function urlOf(creating: Promise<TestDatabase>): Promise<string> {
  const database = await creating;
  onCleanUp(() => database.drop());
  return database.url;
}

export function expectOneLineRefusal({ code, stdout, stderr }: Outcome, words: string): void {
  expect(stderr.trimEnd().split('\n')).toEqual([expect.stringContaining(words)]);
  expect({ code, stdout }).toEqual({ code: 1, stdout: '' });
}

export function pidFileIn(dataFolder: string): string {
  return join(dataFolder, 'postgres', 'postmaster.pid');
}

export function postgresPidIn(dataFolder: string): number {
  return Number.parseInt(readFileSync(pidFileIn(dataFolder), 'utf8'));
}

/** Postgres removes its pid file as the last step of a clean stop. */
export function postgresHasStopped(dataFolder: string): boolean {
  return !existsSync(pidFileIn(dataFolder));
}

/** Whether initdb has begun to write a cluster, and has not finished. */
export function isCreatingCluster(dataFolder: string): boolean {
  return readdirSync(dataFolder).some(
    (name) => name.includes('unfinished') && existsSync(join(dataFolder, name, 'PG_VERSION')),
  );
}

/** Linux only. A process that has ended but was not yet collected does not count. */
export function isRunning(pid: number): boolean {
  return /^State:\s+[^ZX\s]/m.test(statusOf(pid));
}

/** Linux only. */
export function childrenOf(parent: number): number[] {
  const isChild = (pid: number): boolean => statusOf(pid).includes(`\nPPid:\t${parent}\n`);
  return readdirSync('/proc').map(Number).filter(Number.isInteger).filter(isChild);
}

/** Linux only. Freezes each process before it lists the children, so none can react or be missed. */
export function killTree(pid: number): void {
  try {
    process.kill(pid, 'SIGSTOP');
    for (const child of childrenOf(pid)) killTree(child);
    process.kill(pid, 'SIGKILL');
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'ESRCH') throw error;
  }
}

function statusOf(pid: number): string {
  try {
    return readFileSync(`/proc/${pid}/status`, 'utf8');
  } catch {
    return '';
  }
}
