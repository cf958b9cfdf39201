import { parentPort, Worker } from 'node:worker_threads';
import { Channel, type Message } from './channel.js';

const IDLE_MS = 300_000;

/** Does work that would keep visitors waiting. It starts with its first job, and ends when it has long had none. */
export class JobThread<Job, Result> {
  readonly #channel = new Channel<Job, Result>((message) => this.#worker?.postMessage(message));
  #worker: Worker | undefined;
  #idle: NodeJS.Timeout | undefined;

  /** `file` is the path under dist/ of a module that calls `answerJobs`. */
  constructor(private readonly file: string) {}

  run(job: Job): Promise<Result> {
    clearTimeout(this.#idle);
    (this.#worker ??= this.#start()).ref();
    return this.#channel.call(job);
  }

  /** Jobs under way fail with `reason`. */
  async stop(reason: Error): Promise<void> {
    const worker = this.#worker;
    this.#worker = undefined;
    clearTimeout(this.#idle);
    this.#channel.failCalls(reason);
    await worker?.terminate();
  }

  #start(): Worker {
    // By way of the package's root, so that the built file is found from the sources too.
    const worker = new Worker(new URL(`../../../dist/${this.file}`, import.meta.url), { execArgv: [] });
    worker.on('error', (error) => void this.stop(error));
    worker.on('messageerror', (error) => void this.stop(error));
    worker.on('message', (message: Message) => {
      void this.#channel.receive(message);
      if (!this.#channel.isIdle) return;
      worker.unref();
      this.#idle = setTimeout(() => void this.stop(new Error('The thread was idle.')), IDLE_MS).unref();
    });
    return worker;
  }
}

/** The other end of a JobThread. */
export function answerJobs(answer: (job: never) => unknown): void {
  const channel = new Channel((message) => parentPort?.postMessage(message), answer);
  parentPort?.on('message', (message: Message) => void channel.receive(message));
}
