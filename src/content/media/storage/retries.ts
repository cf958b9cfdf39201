import { setTimeout as delay } from 'node:timers/promises';
import { MediaStoreOutage } from '../../../platform/http/media-store-error.js';
import { backoff } from '../../../platform/jobs/backoff.js';

/** How long an outage is borne. */
export interface Patience {
  readonly attempts: number;
  /** It doubles with each attempt. */
  readonly firstPauseMs: number;
  /** No pause is longer, and after so long only a second attempt is begun. */
  readonly withinMs: number;
  /** How long the store may say nothing. Storing a large object gets three times as long. */
  readonly silenceMs: number;
  /** Ends the attempt or the pause under way. */
  readonly signal?: AbortSignal | undefined;
}

/** The attempts at one piece of work. */
export class Retries {
  readonly #began = performance.now();
  #failures = 0;

  constructor(private readonly patience: Patience) {}

  /** Waits until it is time for the next attempt, or throws the error if there is to be none. */
  async pauseAfter(error: unknown): Promise<void> {
    const { attempts, firstPauseMs, withinMs, signal } = this.patience;
    if (!(error instanceof MediaStoreOutage) || ++this.#failures >= attempts) throw error;
    const pauseMs = Math.max(backoff(this.#failures, firstPauseMs), error.askedSeconds * 1_000);
    const spentMs = this.#failures === 1 ? 0 : performance.now() - this.#began;
    if (spentMs + pauseMs > withinMs) throw error;
    await delay(pauseMs, undefined, { signal }).catch(() => Promise.reject(error));
  }
}
