import { type MessagePort, parentPort, Worker } from 'node:worker_threads';
import { type BirpcReturn, type ChannelOptions, createBirpc } from 'birpc';

const IDLE_MS = 300_000;

interface Thread<Job> {
  readonly worker: Worker;
  readonly calls: BirpcReturn<{ answer(job: Job): Promise<unknown> }>;
}

/** Does work that would keep visitors waiting. It starts with its first job, and ends when it has long had none. */
export class JobThread<Job, Result> {
  #thread: Thread<Job> | undefined;
  #underWay = 0;
  #idle: NodeJS.Timeout | undefined;

  /** `file` is the path under dist/ of a module that calls `answerJobs`. */
  constructor(private readonly file: string) {}

  async run(job: Job): Promise<Result> {
    clearTimeout(this.#idle);
    const { worker, calls } = (this.#thread ??= this.#start());
    worker.ref();
    this.#underWay++;
    try {
      return (await calls.answer(job)) as Result;
    } finally {
      if (--this.#underWay === 0) {
        worker.unref();
        this.#idle = setTimeout(() => void this.stop(new Error('The thread was idle.')), IDLE_MS).unref();
      }
    }
  }

  /** Jobs under way fail with `reason`. */
  async stop(reason: Error): Promise<void> {
    const thread = this.#thread;
    this.#thread = undefined;
    clearTimeout(this.#idle);
    thread?.calls.$close(reason);
    await thread?.worker.terminate();
  }

  #start(): Thread<Job> {
    // By way of the package's root, so that the built file is found from the sources too.
    const worker = new Worker(new URL(`../../../dist/${this.file}`, import.meta.url), { execArgv: [] });
    worker.on('error', (error) => void this.stop(error));
    worker.on('messageerror', (error) => void this.stop(error));
    return { worker, calls: createBirpc({}, lineOver(worker)) };
  }
}

/** The other end of a JobThread. A result that cannot be sent fails its job, and not the thread. */
export function answerJobs(answer: (job: never) => unknown): void {
  if (parentPort !== null) createBirpc({ answer }, { ...lineOver(parentPort), onGeneralError: () => true });
}

function lineOver(port: Worker | MessagePort): ChannelOptions & { timeout: number } {
  return {
    post: port.postMessage.bind(port),
    on: (receive) => void port.on('message', receive),
    timeout: -1,
  };
}
