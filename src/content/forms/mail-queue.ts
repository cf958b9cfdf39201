/** The mails as a queue. Each step is one statement, by the database's clock, so all nodes agree. */
import type { Db } from '../../platform/database/database.js';
import { secondsUntilRetry } from '../webhooks/backoff.js';
import { SECONDS } from '../webhooks/limits.js';
import { inSeconds } from '../webhooks/queue.js';

/** Well over what the timeouts of one mail add up to. */
const LEASE_SECONDS = 600;
const NOT_SET_UP = 'The server has no MASTERPAGE_SMTP_URL, so it cannot send mail.';

/** A mail that this process is to send. */
export interface LeasedMail {
  readonly submissionId: string;
  readonly waiting: string[];
  readonly attempts: number;
  /** It tells this try from one that began after the mail was queued again. */
  readonly leasedUntil: string;
}

/** Who is still waiting after a try, and why. */
export interface MailOutcome {
  readonly waiting: readonly string[];
  readonly error: string | null;
  /** No further try would help. */
  readonly isFinal?: boolean;
}

/** Without a mail server it fails at once, which shows in the admin. */
export async function queueMail(
  db: Db,
  submissionId: string,
  recipients: readonly string[],
  sendsMail: boolean,
): Promise<void> {
  await db.$executeRaw`
    INSERT INTO form_mails (submission_id, waiting, next_try_at, retry_until, error)
    VALUES (${submissionId}::uuid, ${recipients}::text[], CASE WHEN ${sendsMail} THEN now() - interval '1 second' END,
      ${inSeconds(SECONDS.retrying)}, ${sendsMail ? null : NOT_SET_UP})
    ON CONFLICT (submission_id) DO UPDATE SET waiting = excluded.waiting, next_try_at = excluded.next_try_at,
      retry_until = excluded.retry_until, error = excluded.error, attempts = 0`;
}

export async function leaseMail(db: Db): Promise<LeasedMail | undefined> {
  const [leased] = await db.$queryRaw<LeasedMail[]>`
    UPDATE form_mails SET next_try_at = ${inSeconds(LEASE_SECONDS)}, attempts = attempts + 1
    WHERE submission_id = (
      SELECT submission_id FROM form_mails WHERE next_try_at <= now()
      ORDER BY next_try_at LIMIT 1 FOR UPDATE SKIP LOCKED)
    RETURNING submission_id AS "submissionId", waiting, attempts, next_try_at::text AS "leasedUntil"`;
  return leased;
}

/** Stores the outcome, unless the mail has been taken or queued again since. Returns whether it was given up. */
export async function settleMail(
  db: Db,
  mail: LeasedMail,
  { waiting, error, isFinal = false }: MailOutcome,
): Promise<boolean> {
  const [row] = await db.$queryRaw<{ ended: boolean }[]>`
    UPDATE form_mails SET waiting = ${waiting}::text[], error = ${error},
      next_try_at = CASE WHEN ${waiting.length > 0 && !isFinal} AND now() < retry_until
        THEN least(${inSeconds(secondsUntilRetry(mail.attempts))}, retry_until) END
    WHERE submission_id = ${mail.submissionId}::uuid AND next_try_at = ${mail.leasedUntil}::text::timestamptz
    RETURNING next_try_at IS NULL AS ended`;
  return row?.ended === true && waiting.length > 0;
}
