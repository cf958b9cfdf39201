import { Injectable } from '@nestjs/common';
import { Database } from '../../platform/database/database.js';
import { secondsUntilRetry } from '../../platform/jobs/backoff.js';
import { HOURLY, type JobResult, JobRunner } from '../../platform/jobs/job-runner.js';
import type { LeasedJob } from '../../platform/jobs/queue.js';
import { Log } from '../../platform/logging/log.js';
import { AddressGuard } from './address-guard.js';
import { DELIVERY_JOB, pruneDeliveries } from './deliveries.js';
import { post, signedHeaders } from './post.js';
import { LIMITS } from './webhook.schemas.js';

interface Call {
  readonly url: string;
  readonly body: string;
  readonly attempts: number;
  readonly secrets: string[];
}

/** Makes the calls, and writes what came of each into the log. */
@Injectable()
export class WebhookSender {
  constructor(
    private readonly database: Database,
    private readonly guard: AddressGuard,
    private readonly log: Log,
    jobs: JobRunner,
  ) {
    jobs.handle(DELIVERY_JOB, {
      run: (job, stop) => this.#send(job, stop),
      atOnce: LIMITS.calls,
      atOncePerLane: LIMITS.callsPerWebhook,
    });
    jobs.repeat('prune-deliveries', HOURLY, pruneDeliveries);
  }

  /** A call that a shutdown cuts off counts as a failed try, so that any node can retry it. */
  async #send(
    { key: id, lane: webhookId, attempts: tries }: LeasedJob,
    stop: AbortSignal,
  ): Promise<JobResult> {
    // Prisma would take four statements for this one.
    const [call] = await this.database.client.$queryRaw<Call[]>`
      UPDATE webhook_deliveries d SET attempts = attempts + 1
      FROM webhooks w WHERE d.id = ${id}::uuid AND NOT delivered AND w.id = webhook_id
      RETURNING url, body, attempts,
        CASE WHEN previous_secret_until > now() THEN ARRAY[secret, previous_secret] ELSE ARRAY[secret] END AS secrets`;
    if (call === undefined) return {};
    const { url, body, attempts, secrets } = call;
    const headers = signedHeaders(id, body, secrets);
    const outcome = await post({ url, headers, body }, this.guard, stop);

    const [answer, error] = 'status' in outcome ? [outcome, null] : [undefined, outcome.error];
    const [answerStatus, answerBody] = [answer?.status ?? null, answer?.body ?? null];
    const delivered = answerStatus !== null && answerStatus >= 200 && answerStatus < 300;
    const data = { delivered, answerStatus, answerBody, error, lastTriedAt: new Date() };
    const record: JobResult['record'] = (db) =>
      db.webhookDelivery.updateMany({ where: { id, attempts }, data });
    // A success needs no transaction: if the job outlives it, its next run finds nothing to send.
    if (delivered) return record(this.database.client).then(() => ({}));
    const cause = error ?? `The receiver answered ${answerStatus}.`;
    const about = { webhookId, deliveryId: id, attempts, cause };
    return {
      record,
      again: secondsUntilRetry(tries, answer?.retryAfter),
      onEnd: () => {
        this.log.write('warn', 'A webhook delivery was given up', about);
      },
    };
  }
}
