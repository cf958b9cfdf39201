import { Injectable, type OnApplicationShutdown } from '@nestjs/common';
import type { Choices } from '../../core/templates/library.js';
import { JobThread } from '../../platform/threads/job-thread.js';
import type { Scene, TRIAL_JOBS } from './trial-jobs.js';
import type { TrialRequest } from './trial.worker.js';

type Jobs = typeof TRIAL_JOBS;

/** Renders drafts on a thread of their own, so that no draft, however costly, keeps a visitor waiting. */
@Injectable()
export class TrialThread implements OnApplicationShutdown {
  readonly #thread = new JobThread<TrialRequest, unknown>('changes/impact/trial.worker.js');

  run<Job extends keyof Jobs>(
    job: Job,
    scene: Scene<Choices>,
    input: Parameters<Jobs[Job]>[1],
  ): ReturnType<Jobs[Job]> {
    return this.#thread.run({ job, scene, input }) as ReturnType<Jobs[Job]>;
  }

  async onApplicationShutdown(): Promise<void> {
    await this.#thread.stop(new Error('The server is stopping.'));
  }
}
