import { setTimeout as sleep } from 'node:timers/promises';
import { Inject, Injectable, type OnApplicationBootstrap, type OnModuleDestroy } from '@nestjs/common';
import { Database } from '../../platform/database/database.js';
import { isUnreachable } from '../../platform/database/unreachable.js';
import { Log } from '../../platform/logging/log.js';
import { SERVER_OPTIONS, type ServerOptions } from '../../platform/settings/server-options.js';
import { SECONDS } from '../webhooks/limits.js';
import { messageAbout } from './mail-message.js';
import { leaseMail, settleMail } from './mail-queue.js';
import { submittedOf } from './submissions.js';

/** Sends the mails that are due, one at a time. Every process with a mail server runs one. */
@Injectable()
export class Mailer implements OnApplicationBootstrap, OnModuleDestroy {
  readonly sendsMail: boolean;
  #timer: NodeJS.Timeout | undefined;
  #round: Promise<void> | undefined;
  #isClosed = false;

  constructor(
    private readonly database: Database,
    private readonly log: Log,
    @Inject(SERVER_OPTIONS) private readonly options: ServerOptions,
  ) {
    this.sendsMail = options.smtpUrl !== undefined;
  }

  onApplicationBootstrap(): void {
    if (!this.sendsMail) return;
    this.#timer = setInterval(() => {
      this.wake();
    }, SECONDS.poll * 1_000).unref();
  }

  /** A mail that is still under way keeps its lease, and any node tries it again after that. */
  async onModuleDestroy(): Promise<void> {
    clearInterval(this.#timer);
    this.#timer = undefined;
    await Promise.race([this.#round, sleep(SECONDS.grace * 1_000, undefined, { ref: false })]);
    this.#isClosed = true;
  }

  /** Looks for work now, rather than at the next poll. */
  wake(): void {
    this.#round ??= this.#sendDue()
      .catch((error: unknown) => {
        if (!isUnreachable(error)) this.log.write('error', 'Mail could not be sent', { err: error });
      })
      .finally(() => (this.#round = undefined));
  }

  async #sendDue(): Promise<void> {
    const db = this.database.client;
    while (this.#timer !== undefined) {
      const mail = await leaseMail(db);
      if (mail === undefined) return;
      const { submissionId, attempts } = mail;
      const row = await db.formSubmission.findUnique({
        where: { id: submissionId },
        include: { form: { select: { name: true, recipients: true, site: { select: { name: true } } } } },
      });
      if (row === null) continue;
      const { name, recipients, site } = row.form;
      const { smtpUrl = '', mailFrom: from } = this.options;
      const message = { ...messageAbout(submittedOf(row), name, site.name), from };
      // Loaded late, since most installations start without ever needing nodemailer.
      const { sendMail } = await import('./send-mail.js');
      const outcome = await sendMail(smtpUrl, message, { waiting: mail.waiting, recipients });
      if (!this.#isClosed && (await settleMail(db, mail, outcome)))
        this.log.write('warn', 'A mail was given up', { submissionId, attempts, cause: outcome.error });
    }
  }
}
