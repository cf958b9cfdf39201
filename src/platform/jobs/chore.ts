import type { OnApplicationBootstrap, OnModuleDestroy } from '@nestjs/common';

/** Upkeep that runs at start and then at intervals, one run at a time. A stop waits for the run under way. */
export abstract class Chore implements OnApplicationBootstrap, OnModuleDestroy {
  protected isStopped = false;
  #timer: NodeJS.Timeout | undefined;
  #latest = Promise.resolve();

  protected constructor(
    private readonly betweenRunsMs: number,
    private readonly onFailure: (error: unknown) => void,
  ) {}

  protected abstract run(): Promise<void>;

  onApplicationBootstrap(): void {
    const start = (): void => {
      this.#latest = this.#latest.then(() => this.run()).catch(this.onFailure);
    };
    start();
    this.#timer = setInterval(start, this.betweenRunsMs).unref();
  }

  async onModuleDestroy(): Promise<void> {
    this.isStopped = true;
    clearInterval(this.#timer);
    await this.#latest;
  }
}
