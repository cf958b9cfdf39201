import { setMaxListeners } from 'node:events';
import { Injectable, type OnApplicationBootstrap, type OnModuleDestroy } from '@nestjs/common';
import { Database } from '../../platform/database/database.js';
import { isUnreachable } from '../../platform/database/unreachable.js';
import { Log } from '../../platform/logging/log.js';
import { AddressGuard } from './address-guard.js';
import { LIMITS, SECONDS } from './limits.js';
import { post } from './post.js';
import { type Leased, leaseNext, prune, settle } from './queue.js';
import { signedHeaders } from './signature.js';

/** Sends the deliveries that are due. Every process runs one, and leases keep them from sending the same one. */
@Injectable()
export class Dispatcher implements OnApplicationBootstrap, OnModuleDestroy {
  /** The calls under way, each with its webhook's id. */
  readonly #calls = new Map<Promise<void>, string>();
  readonly #stop = new AbortController();
  #timer: NodeJS.Timeout | undefined;
  #round: Promise<void> | undefined;
  #wokenMeanwhile = false;
  #pruneAt = 0;

  constructor(
    private readonly database: Database,
    private readonly guard: AddressGuard,
    private readonly log: Log,
  ) {
    setMaxListeners(LIMITS.calls, this.#stop.signal);
  }

  onApplicationBootstrap(): void {
    this.#timer = setInterval(() => {
      if (this.#round === undefined) this.wake();
    }, SECONDS.poll * 1_000).unref();
    this.wake();
  }

  /** A call that is cut off counts as a failed try, so its lease ends and any node can retry it. */
  async onModuleDestroy(): Promise<void> {
    clearInterval(this.#timer);
    this.#timer = undefined;
    await this.#round;
    const deadline = setTimeout(() => {
      this.#stop.abort();
    }, SECONDS.grace * 1_000);
    await Promise.all(this.#calls.keys());
    clearTimeout(deadline);
  }

  /** Looks for work now, rather than at the next poll. */
  wake(): void {
    if (this.#timer === undefined) return;
    // The round under way may already have looked.
    this.#wokenMeanwhile = this.#round !== undefined;
    this.#round ??= this.#quietly(this.#startDue()).finally(() => {
      this.#round = undefined;
      if (this.#wokenMeanwhile) this.wake();
    });
  }

  async #startDue(): Promise<void> {
    while (this.#timer !== undefined && this.#calls.size < LIMITS.calls) {
      const delivery = await leaseNext(this.database.client, this.#busyWebhooks());
      if (delivery === undefined) break;
      const call: Promise<void> = this.#quietly(this.#deliver(delivery)).finally(() => {
        this.#calls.delete(call);
        this.wake();
      });
      this.#calls.set(call, delivery.webhookId);
    }
    if (Date.now() < this.#pruneAt) return;
    this.#pruneAt = Date.now() + SECONDS.betweenPrunings * 1_000;
    await prune(this.database.client);
  }

  /** Half of the calls are kept for webhooks that have none, so that even several dead receivers leave room. */
  #busyWebhooks(): string[] {
    const share = this.#calls.size < LIMITS.calls / 2 ? LIMITS.callsPerWebhook : 1;
    const ids = [...this.#calls.values()];
    return [...new Set(ids)].filter((id) => ids.filter((other) => other === id).length >= share);
  }

  async #deliver(delivery: Leased): Promise<void> {
    const { id, webhookId, url, body, secrets, attempts } = delivery;
    const headers = signedHeaders(id, body, secrets);
    const outcome = await post({ url, headers, body }, this.guard, this.#stop.signal);
    if (!(await settle(this.database.client, delivery, outcome))) return;
    const cause = 'error' in outcome ? outcome.error : `The receiver answered ${outcome.status}.`;
    this.log.write('warn', 'A webhook delivery was given up', { webhookId, deliveryId: id, attempts, cause });
  }

  /** An outage is reported by the change feed. What is due stays due, and a lease runs out by itself. */
  #quietly(task: Promise<void>): Promise<void> {
    return task.catch((error: unknown) => {
      if (!isUnreachable(error)) this.log.write('error', 'Webhooks could not be sent', { err: error });
    });
  }
}
