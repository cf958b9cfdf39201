import cluster, { type Worker } from 'node:cluster';
import { setTimeout as delay } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import type { BirpcReturn } from 'birpc';
import { withDeadline } from '../../platform/database/deadline.js';
import { messageOf } from '../../platform/database/startup-error.js';
import { Log } from '../../platform/logging/log.js';
import type { RunningServer } from '../../platform/settings/server-options.js';
import { connectTo, type PrimaryCalls, type WorkerCalls, type WorkerSettings } from './worker-channel.js';

const WORKER_FILE = fileURLToPath(new URL('worker.js', import.meta.url));
const RESTART_MS = 1_000;
/** A worker that is stuck must not hold up the others' writes and scrapes. */
const ANSWER_PATIENCE_MS = 5_000;

type Remote = BirpcReturn<WorkerCalls, object>;

/**
 * Starts the node's server processes on one port, and replaces any that ends. They end with this process.
 * `onServing` is awaited once the first of them answers.
 */
export async function startWorkers(
  settings: WorkerSettings,
  onServing: () => Promise<void>,
): Promise<RunningServer> {
  cluster.setupPrimary({ exec: WORKER_FILE, args: [] });
  const log = new Log(settings.logLevel);
  const workers = new Map<Worker, Remote>();
  const closing = new AbortController();

  async function add(isFirst: boolean): ReturnType<WorkerCalls['start']> {
    const worker = cluster.fork();
    // Such as a connection handed to a worker that has just died. Unheard, it would end the whole node.
    worker.on('error', (error) => {
      log.write('warn', 'A worker could not be reached', { err: error });
    });
    const ended = new Promise<string>((resolve) => {
      worker.once('exit', (code: number | null, signal: string | null) => {
        workers.delete(worker);
        resolve(String(signal ?? code));
      });
    });
    const greeted = new Promise<Remote>((resolve) => {
      const remote = connectTo<WorkerCalls>(worker, {
        hello() {
          workers.set(worker, remote);
          resolve(remote);
        },
        catchUp: () => askAll((one) => one.catchUp()),
        readMetrics: () => askAll((one) => one.readMetrics()),
      } satisfies PrimaryCalls);
    });
    try {
      const started = await (await Promise.race([greeted, ended.then(endedEarly)])).start(settings, isFirst);
      void ended.then((cause) => replace(`A worker ended (${cause})`));
      return started;
    } catch (error) {
      worker.process.kill('SIGKILL');
      throw error;
    }
  }

  async function replace(cause: string): Promise<void> {
    if (closing.signal.aborted) return;
    log.write('error', `${cause}; starting another`);
    await delay(RESTART_MS, undefined, { signal: closing.signal })
      .then(() => add(false))
      .catch((error: unknown) => replace(`A worker could not start (${messageOf(error)})`));
  }

  /** The answers of those that give one in time. */
  async function askAll<Answer>(ask: (worker: Remote) => Promise<Answer>): Promise<Answer[]> {
    const late = (): Error => new Error('A worker did not answer.');
    const asked = Array.from(workers.values(), (one) => withDeadline(ask(one), ANSWER_PATIENCE_MS, late));
    return (await Promise.allSettled(asked)).flatMap((one) => ('value' in one ? [one.value] : []));
  }

  async function close(): Promise<void> {
    closing.abort();
    await Promise.allSettled(Array.from(workers.values(), (one) => one.close()));
    for (const worker of workers.keys()) worker.process.kill('SIGKILL');
  }

  try {
    // One goes ahead, to load the starter site and to fail alone if all would.
    const first = await add(true);
    await onServing();
    await Promise.all(Array.from({ length: settings.workers - 1 }, () => add(false)));
    return { ...first, drain: () => void askAll((one) => one.drain()), close };
  } catch (error) {
    await close();
    throw error;
  }
}

function endedEarly(): never {
  throw new Error('A worker ended before it could be told its settings.');
}
