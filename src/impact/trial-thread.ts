import { Injectable, type OnApplicationShutdown } from '@nestjs/common';
import { Worker } from 'node:worker_threads';
import type { Choices } from '../catalog/library.js';
import type { Scene, TRIAL_JOBS } from './trial-jobs.js';
import type { TrialReply, TrialRequest } from './trial.worker.js';

type Jobs = typeof TRIAL_JOBS;

/** By way of the package's root, so that the built file is found from the sources too. */
const WORKER_FILE = new URL('../../dist/impact/trial.worker.js', import.meta.url);
const IDLE_MS = 300_000;

/** Renders drafts on a thread of their own, so that no draft, however costly, keeps a visitor waiting. */
@Injectable()
export class TrialThread implements OnApplicationShutdown {
  readonly #waiting = new Map<number, { resolve(result: unknown): void; reject(error: Error): void }>();
  #worker: Worker | undefined;
  #idle: NodeJS.Timeout | undefined;
  #lastId = 0;

  run<Job extends keyof Jobs>(
    job: Job,
    scene: Scene<Choices>,
    input: Parameters<Jobs[Job]>[1],
  ): ReturnType<Jobs[Job]> {
    clearTimeout(this.#idle);
    const request: TrialRequest = { id: ++this.#lastId, job, scene, input };
    (this.#worker ??= this.#start()).postMessage(request);
    return new Promise((resolve, reject) => this.#waiting.set(request.id, { resolve, reject })) as ReturnType<
      Jobs[Job]
    >;
  }

  async onApplicationShutdown(): Promise<void> {
    await this.#stop(new Error('The server is stopping.'));
  }

  #start(): Worker {
    const worker = new Worker(WORKER_FILE, { execArgv: [] });
    worker.on('error', (error) => void this.#stop(error));
    worker.on('message', (reply: TrialReply) => {
      const waiting = this.#waiting.get(reply.id);
      this.#waiting.delete(reply.id);
      if ('error' in reply) waiting?.reject(reply.error);
      else waiting?.resolve(reply.result);
      if (this.#waiting.size > 0) return;
      this.#idle = setTimeout(() => void this.#stop(new Error('The thread was idle.')), IDLE_MS).unref();
    });
    return worker;
  }

  async #stop(reason: Error): Promise<void> {
    const worker = this.#worker;
    this.#worker = undefined;
    clearTimeout(this.#idle);
    for (const waiting of this.#waiting.values()) waiting.reject(reason);
    this.#waiting.clear();
    await worker?.terminate();
  }
}
