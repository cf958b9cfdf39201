import cluster, { type Worker } from 'node:cluster';
import { setTimeout as delay } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { messageOf } from '../../platform/database/startup-error.js';
import { Log } from '../../platform/logging/log.js';
import type { RunningServer } from '../../platform/settings/server-options.js';
import {
  type Caller,
  connectTo,
  type PrimaryCalls,
  type WorkerCalls,
  type WorkerSettings,
} from './worker-channel.js';

const WORKER_FILE = fileURLToPath(new URL('worker.js', import.meta.url));
const RESTART_MS = 1_000;
/** A worker that is stuck must not hold up the others' writes and scrapes. */
const ANSWER_PATIENCE_MS = 5_000;

/**
 * Starts the node's server processes on one port, and replaces any that ends. They end with this process.
 * `onServing` is awaited once the first of them answers.
 */
export async function startWorkers(
  settings: WorkerSettings,
  onServing: () => Promise<void>,
): Promise<RunningServer> {
  cluster.setupPrimary({ exec: WORKER_FILE, args: [] });
  const pool = new Pool(settings);
  try {
    // One goes ahead, to load the starter site and to fail alone if all would.
    const { port, setupPath } = await pool.add(true);
    await onServing();
    await Promise.all(Array.from({ length: settings.workers - 1 }, () => pool.add(false)));
    return { port, setupPath, drain: () => void pool.askAll('drain'), close: () => pool.close() };
  } catch (error) {
    await pool.close();
    throw error;
  }
}

class Pool {
  readonly #workers = new Map<Worker, Caller<WorkerCalls>>();
  readonly #log: Log;
  #isClosing = false;

  constructor(private readonly settings: WorkerSettings) {
    this.#log = new Log(settings.logLevel);
  }

  async add(isFirst: boolean): ReturnType<WorkerCalls['start']> {
    const worker = cluster.fork();
    // Such as a connection handed to a worker that has just died. Unheard, it would end the whole node.
    worker.on('error', (error) => {
      this.#log.write('warn', 'A worker could not be reached', { err: error });
    });
    const ended = new Promise<string>((resolve) => {
      worker.once('exit', (code: number | null, signal: string | null) => {
        this.#workers.delete(worker);
        resolve(String(signal ?? code));
      });
    });
    try {
      const call = await Promise.race([this.#connect(worker), ended.then(endedEarly)]);
      const started = await call('start', { settings: this.settings, isFirst });
      void ended.then((cause) => this.#replace(`A worker ended (${cause})`));
      return started;
    } catch (error) {
      worker.process.kill('SIGKILL');
      throw error;
    }
  }

  /** The answers of those that give one in time. */
  async askAll<Name extends 'catchUp' | 'readMetrics' | 'drain'>(
    name: Name,
  ): Promise<Awaited<ReturnType<WorkerCalls[Name]>>[]> {
    const patience = delay(ANSWER_PATIENCE_MS, [], { ref: false });
    const answers = Array.from(this.#workers.values(), (call) =>
      Promise.race([
        call(name as 'catchUp').then(
          (answer) => [answer],
          () => [],
        ),
        patience,
      ]),
    );
    return (await Promise.all(answers)).flat() as Awaited<ReturnType<WorkerCalls[Name]>>[];
  }

  async close(): Promise<void> {
    this.#isClosing = true;
    await Promise.allSettled(Array.from(this.#workers.values(), (call) => call('close')));
    for (const worker of this.#workers.keys()) worker.process.kill('SIGKILL');
  }

  #connect(worker: Worker): Promise<Caller<WorkerCalls>> {
    return new Promise((resolve) => {
      const calls: PrimaryCalls = {
        hello: () => {
          this.#workers.set(worker, call);
          resolve(call);
          return Promise.resolve();
        },
        catchUp: () => this.askAll('catchUp'),
        readMetrics: () => this.askAll('readMetrics'),
      };
      const call = connectTo<WorkerCalls>(worker, calls);
    });
  }

  async #replace(cause: string): Promise<void> {
    if (this.#isClosing) return;
    this.#log.write('error', `${cause}; starting another`);
    await delay(RESTART_MS);
    // eslint-disable-next-line @typescript-eslint/no-unnecessary-condition -- it may have changed during the wait
    if (this.#isClosing) return;
    await this.add(false).catch((error: unknown) =>
      this.#replace(`A worker could not start (${messageOf(error)})`),
    );
  }
}

function endedEarly(): never {
  throw new Error('A worker ended before it could be told its settings.');
}
