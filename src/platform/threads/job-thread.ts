import { parentPort, Worker } from 'node:worker_threads';

const IDLE_MS = 300_000;

interface Order<Job> {
  readonly id: number;
  readonly job: Job;
}

type Reply<Result> = { readonly id: number } & ({ readonly result: Result } | { readonly error: Error });

/** Does work that would keep visitors waiting. It starts with its first job, and ends when it has long had none. */
export class JobThread<Job, Result> {
  readonly #waiting = new Map<number, { resolve(result: Result): void; reject(error: Error): void }>();
  #worker: Worker | undefined;
  #idle: NodeJS.Timeout | undefined;
  #lastId = 0;

  /** `file` is the path under dist/ of a module that calls `answerJobs`. */
  constructor(private readonly file: string) {}

  run(job: Job): Promise<Result> {
    clearTimeout(this.#idle);
    const order: Order<Job> = { id: ++this.#lastId, job };
    (this.#worker ??= this.#start()).ref();
    this.#worker.postMessage(order);
    return new Promise((resolve, reject) => this.#waiting.set(order.id, { resolve, reject }));
  }

  /** Jobs under way fail with `reason`. */
  async stop(reason: Error): Promise<void> {
    const worker = this.#worker;
    this.#worker = undefined;
    clearTimeout(this.#idle);
    for (const waiting of this.#waiting.values()) waiting.reject(reason);
    this.#waiting.clear();
    await worker?.terminate();
  }

  #start(): Worker {
    // By way of the package's root, so that the built file is found from the sources too.
    const worker = new Worker(new URL(`../../../dist/${this.file}`, import.meta.url), { execArgv: [] });
    worker.on('error', (error) => void this.stop(error));
    worker.on('messageerror', (error) => void this.stop(error));
    worker.on('message', (reply: Reply<Result>) => {
      const waiting = this.#waiting.get(reply.id);
      this.#waiting.delete(reply.id);
      if ('error' in reply) waiting?.reject(reply.error);
      else waiting?.resolve(reply.result);
      if (this.#waiting.size > 0) return;
      worker.unref();
      this.#idle = setTimeout(() => void this.stop(new Error('The thread was idle.')), IDLE_MS).unref();
    });
    return worker;
  }
}

/** The other end of a JobThread. */
export function answerJobs(answer: (job: never) => unknown): void {
  const reply = async ({ id, job }: Order<never>): Promise<void> => {
    try {
      parentPort?.postMessage({ id, result: await answer(job) });
    } catch (error) {
      parentPort?.postMessage({ id, error });
    }
  };
  parentPort?.on('message', (order: Order<never>) => void reply(order));
}
