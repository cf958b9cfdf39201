/** What the command does to its own process. A host application's process is not ours to treat so. */
import { executionAsyncResource } from 'node:async_hooks';
import { once } from 'node:events';
import { setFlagsFromString } from 'node:v8';
import { codeOf, messageOf } from '../../platform/database/startup-error.js';
import type { Log } from '../../platform/logging/log.js';
import { EXIT, type ExitCode } from './exit-codes.js';

/** A reader that has seen enough, such as `head`, or a terminal that has been closed. Neither is a failure. */
const READER_GONE = ['EPIPE', 'EIO'];

const kept: object[] = [];

/**
 * Aborts when the process is asked to stop. Repeats change nothing, because under npm one Ctrl-C arrives
 * twice: from the terminal and from npm.
 */
export function stopSignal(): AbortSignal {
  const controller = new AbortController();
  for (const name of ['SIGINT', 'SIGTERM', 'SIGHUP']) {
    process.on(name, () => {
      controller.abort();
    });
  }
  return controller.signal;
}

/** Settles once the signal has aborted, even if it already has. */
export async function whenAborted(signal: AbortSignal): Promise<undefined> {
  if (!signal.aborted) await once(signal, 'abort');
  return undefined;
}

/**
 * Keeps a failed write from ending the process in the middle of its work. The function that it returns waits until a
 * slow pipe has taken everything, and turns success into failure if the result was lost, as on a full disk.
 */
export function guardOutput(): (exitCode: ExitCode) => Promise<ExitCode> {
  let lost: unknown;
  process.stderr.on('error', () => undefined);
  process.stdout.on('error', (error: unknown) => {
    if (!READER_GONE.includes(codeOf(error) ?? '')) lost ??= error;
  });
  return async (exitCode) => {
    await new Promise((resolve) => process.stdout.write('', resolve));
    if (lost === undefined || exitCode !== EXIT.done) return exitCode;
    process.stderr.write(`Error: Cannot write to standard output (${messageOf(lost)}).\n`);
    return EXIT.failed;
  };
}

/**
 * Logs an error that nothing caught, such as a promise that a page's code forgot, where Node would end the process and
 * take the site with it. Every write is a transaction, so none is left half done.
 */
export function outliveFaults(log: Log): void {
  process.on('uncaughtException', (error, origin) => {
    log.write('error', 'Nothing caught an error; serving on', { origin, err: error });
  });
}

/** Call it before the process has loaded much. */
export function tuneRuntime(): void {
  // On a machine with much memory V8 lets the heap reach four times what is in use before it collects.
  setFlagsFromString('--heap-growing-percent=50');
  // Optimising Prisma's query compiler, which is WebAssembly, takes 70 MB that never come back. No visitor waits on it.
  setFlagsFromString('--no-wasm-tier-up --no-wasm-dynamic-tiering');

  // Node's HTTP server calls nextTick several times for each request. If a collection comes while no tick waits, as
  // in a long start, V8 forgets the shape of their records and from then on builds each the slow way. One that is
  // held on to prevents that, and saves a tenth of a cached request.
  process.nextTick(() => kept.push(executionAsyncResource()));
}
