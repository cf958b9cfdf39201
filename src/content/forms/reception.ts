import { randomUUID } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import { Inject, Injectable } from '@nestjs/common';
import express, { type Express, type Request } from 'express';
import { LRUCache } from 'lru-cache';
import { Client } from '../../access/client.js';
import { hashSecret } from '../../access/secrets.js';
import { count as countAttempt } from '../../access/throttle.js';
import type { Answer } from '../../delivery/http/answer.js';
import { STATUS_HEADERS } from '../../delivery/http/responses.js';
import type { EntryReceiver, PageJob } from '../../delivery/rendering/page-runner.js';
import { hidesOrigin } from '../../delivery/visitors/form-post.js';
import {
  encodeUrl,
  ENTRY_FIELDS,
  type FormAnswer,
  type FormEntry,
  RefusedRequest,
  SENT_PARAMETER,
} from '../../engine/index.js';
import { Database, type Db, type Prisma } from '../../platform/database/database.js';
import { isUnreachable } from '../../platform/database/unreachable.js';
import { Problem } from '../../platform/http/problem.js';
import { JobRunner } from '../../platform/jobs/job-runner.js';
import { Log } from '../../platform/logging/log.js';
import { SERVER_OPTIONS, type ServerOptions } from '../../platform/settings/server-options.js';
import { queueEvent } from '../webhooks/deliveries.js';
import { FORM_SUBMITTED } from '../webhooks/webhook.schemas.js';
import { Mailer } from './mailer.js';
import { PostReceipt } from './repeated-posts.js';
import { submittedOf } from './submissions.js';

/** Takes what visitors post. The page is rendered first, since only that tells whether it shows the form. */
@Injectable()
export class Reception {
  /** Pages are answered before Express. This one is only asked which proxies to believe. */
  readonly #proxies: Express;
  /** Who has just met the rate limit. A transaction for each post of a flood would take all its connections. */
  readonly #refused = new LRUCache<string, Problem>({ max: 10_000, ttl: 5_000 });

  constructor(
    private readonly database: Database,
    private readonly mailer: Mailer,
    private readonly jobs: JobRunner,
    private readonly log: Log,
    @Inject(SERVER_OPTIONS) { trustProxy }: ServerOptions,
  ) {
    this.#proxies = express().set('trust proxy', trustProxy ?? false);
  }

  readonly receive: EntryReceiver = async (job, { request, target }, { values }, show) => {
    const { address, network } = this.#clientOf(request);
    // The page that comes back has the browser name its origin, so the visitor's next try is taken.
    const isUnproven = hidesOrigin(request);
    const entry: FormEntry = { values, ...(isUnproven && { notice: { name: 'unconfirmed' } }) };
    const { answer: shown, rendered } = await show(entry);
    const { found } = entry;
    // The page's code refuses this visitor, or sends them elsewhere, as to a sign-in.
    if (rendered.redirectUrl !== undefined || (rendered.response?.status ?? 200) >= 300) return shown;
    if (found === undefined || !rendered.html.includes(found.mark)) throw notShown();
    if (isUnproven) return withStatus(shown, 403);

    const { formId, review, successUrl = withThanks(target.query, formId) } = found;
    if (values.getAll(ENTRY_FIELDS.honeypot).some((value) => value !== '')) {
      this.log.write('debug', 'The honeypot caught a post', { formId });
      return seeOther(shown, successUrl);
    }
    const { answers, hasChanged } = review;
    if (answers === undefined) return withStatus(shown, hasChanged ? 409 : 422);
    const key = hashSecret(`form ${formId} ${network}`);
    const place = job.definition.data.path + target.query;
    const receipt = new PostReceipt({ formId, answers, request, address, place });
    try {
      if (await receipt.isRepeat(this.database)) return seeOther(shown, successUrl);
      const refusal = this.#refused.get(key);
      if (refusal !== undefined) throw refusal;
      await this.database.transaction(async (db) => {
        if (await receipt.claim(db)) await this.#store(db, job, formId, answers, key);
      });
    } catch (error) {
      if (error instanceof RefusedRequest) throw error;
      if (error instanceof Problem) {
        this.#refused.set(key, error, { noUpdateTTL: true });
        const seconds = Number(error.members.retryAfter);
        const notice = { name: 'limited', blanks: { minutes: Math.ceil(seconds / 60) } } as const;
        return withStatus((await show({ values, notice })).answer, 429, { 'retry-after': String(seconds) });
      }
      const level = isUnreachable(error) ? 'warn' : 'error';
      this.log.write(level, 'A submission could not be stored', { formId, err: error });
      const { answer } = await show({ values, notice: { name: 'unavailable' } });
      return withStatus(answer, 503, STATUS_HEADERS[503]);
    }
    if (this.mailer.sendsMail) this.jobs.wake();
    return seeOther(shown, successUrl);
  };

  /** Throws a Problem if the rate limit is used up. */
  async #store(db: Db, job: PageJob, formId: string, answers: FormAnswer[], key: string): Promise<void> {
    const [form] = await db.$queryRaw<{ name: string; recipients: string[]; most: number }[]>`
      SELECT name, recipients, rate_limit AS most FROM forms
      WHERE id = ${formId}::uuid AND site_id = ${job.site.id}::uuid FOR KEY SHARE`;
    if (form === undefined) throw notShown();
    await countAttempt(db, [{ key, most: form.most }]);
    const { path, locale } = job.definition.data;
    const row = await db.formSubmission.create({
      data: { id: randomUUID(), formId, path, locale, answers: answers as unknown as Prisma.InputJsonArray },
    });
    if (form.recipients.length > 0) await this.mailer.queue(db, row.id, form.recipients);
    const about = { form: { id: formId, name: form.name }, submission: submittedOf(row) };
    await queueEvent(db, job.site.data.key, FORM_SUBMITTED, ({ key, hosts }) => ({
      type: FORM_SUBMITTED,
      timestamp: about.submission.createdAt,
      data: { site: { key, hosts: [...hosts] }, ...about },
    }));
  }

  #clientOf({ headers, socket }: IncomingMessage): Client {
    const { request, response } = this.#proxies;
    const seen = Object.create(request, {
      headers: { value: headers },
      socket: { value: socket },
    }) as Request;
    return new Client(seen, response, undefined);
  }
}

function notShown(): RefusedRequest {
  return new RefusedRequest(
    403,
    'This page does not have that form, or no longer does, so nothing was sent. Go back to copy what you typed.',
  );
}

/** The same page, relative to itself. */
function withThanks(query: string, formId: string): string {
  const kept = query
    .slice(1)
    .split('&')
    .filter((pair) => pair !== '' && !new URLSearchParams(pair).has(SENT_PARAMETER));
  return encodeUrl(`?${[...kept, `${SENT_PARAMETER}=${formId}`].join('&')}`);
}

function withStatus(answer: Answer, status: number, headers?: Answer['headers']): Answer {
  return { ...answer, status, headers: { ...answer.headers, ...headers } };
}

function seeOther(answer: Answer, location: string): Answer {
  return withStatus({ ...answer, body: Buffer.alloc(0) }, 303, { location, 'content-length': '0' });
}
