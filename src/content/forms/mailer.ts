import { once } from 'node:events';
import { Inject, Injectable } from '@nestjs/common';
import { Database, type Db } from '../../platform/database/database.js';
import { RETRY_SECONDS, secondsUntilRetry } from '../../platform/jobs/backoff.js';
import { type JobResult, JobRunner } from '../../platform/jobs/job-runner.js';
import { enqueue, type LeasedJob } from '../../platform/jobs/queue.js';
import { Log } from '../../platform/logging/log.js';
import { SERVER_OPTIONS, type ServerOptions } from '../../platform/settings/server-options.js';
import { MAIL_JOB, submittedOf } from './submissions.js';

/** Long, since the mail of a node that has lost only Postgres may still be going out. */
const LEASE_SECONDS = 600;
const NOT_SET_UP = 'The server has no MASTERPAGE_SMTP_URL, so it cannot send mail.';

/** Mails submissions to their form's recipients, one at a time in each process that has a mail server. */
@Injectable()
export class Mailer {
  readonly sendsMail: boolean;

  constructor(
    private readonly database: Database,
    private readonly log: Log,
    jobs: JobRunner,
    @Inject(SERVER_OPTIONS) private readonly options: ServerOptions,
  ) {
    this.sendsMail = options.smtpUrl !== undefined;
    if (this.sendsMail)
      jobs.handle(MAIL_JOB, { run: (job, stop) => this.#send(job, stop), leaseSeconds: LEASE_SECONDS });
  }

  /** Without a mail server it fails at once, which shows in the admin. */
  async queue(db: Db, submissionId: string, waiting: string[]): Promise<void> {
    const mail = { waiting, attempts: 0, error: this.sendsMail ? null : NOT_SET_UP };
    await db.formMail.upsert({ where: { submissionId }, create: { submissionId, ...mail }, update: mail });
    if (this.sendsMail) await enqueue(db, MAIL_JOB, [{ key: submissionId }], { retrySeconds: RETRY_SECONDS });
    else await db.job.deleteMany({ where: { kind: MAIL_JOB, key: submissionId } });
  }

  async #send({ key: submissionId }: LeasedJob, stop: AbortSignal): Promise<JobResult> {
    const stopped = once(stop, 'abort');
    const [mail] = await this.database.client.formMail.updateManyAndReturn({
      where: { submissionId },
      data: { attempts: { increment: 1 } },
      include: { submission: { include: { form: { include: { site: { select: { name: true } } } } } } },
    });
    if (mail === undefined) return {};
    const { submission, attempts } = mail;
    const { name, recipients, site } = submission.form;
    const { smtpUrl = '', mailFrom: from } = this.options;
    // Loaded late, since most installations start without ever needing nodemailer.
    const { messageAbout, sendMail } = await import('./send-mail.js');
    const message = { ...messageAbout(submittedOf(submission), name, site.name), from };
    const sending = sendMail(smtpUrl, message, { waiting: mail.waiting, recipients });
    // A mail cannot be called back, so a shutdown leaves it under its lease.
    await Promise.race([sending, stopped]);
    stop.throwIfAborted();

    const { waiting, error, isFinal } = await sending;
    return {
      record: (db) => db.formMail.updateMany({ where: { submissionId, attempts }, data: { waiting, error } }),
      again: error === null || isFinal === true ? undefined : secondsUntilRetry(attempts),
      onEnd: () => {
        if (error !== null)
          this.log.write('warn', 'A mail was given up', { submissionId, attempts, cause: error });
      },
    };
  }
}
