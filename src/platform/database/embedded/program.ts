import { type ChildProcess, spawn, type StdioOptions } from 'node:child_process';
import { once } from 'node:events';
import { StartupError } from '../startup-error.js';
import type { Program } from './binaries.js';
import { clusterPathFor, invocation, type Runtime } from './runtime.js';

export interface ProgramCall {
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
  const target = ['-D', clusterPathFor(runtime, cluster), ...(database ? [database] : [])];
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
