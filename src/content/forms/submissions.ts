import type { Work } from '../../core/work/work.js';
import type { Db, Prisma } from '../../platform/database/database.js';
import { isId } from '../../platform/http/fields.js';
import { type List, toList } from '../../platform/http/paging.js';
import { notFound, Problem } from '../../platform/http/problem.js';
import { dueTimes } from '../../platform/jobs/queue.js';
import type { Submitted } from '../webhooks/webhook.schemas.js';
import { findForm } from './form.operations.js';
import type { Submission, SubmissionQuery } from './form.schemas.js';
import type { Mailer } from './mailer.js';
import { forgetPosts } from './repeated-posts.js';

/** The kind of job that mails a submission. Its key is the submission's id. */
export const MAIL_JOB = 'form-mail';

type StoredSubmission = Prisma.FormSubmissionGetPayload<{ include: { mail: true } }>;

export async function listSubmissions(
  work: Work,
  reference: string,
  query: SubmissionQuery,
): Promise<List<Submission>> {
  const { id: formId } = await findForm(work, reference);
  const rows = await work.db.formSubmission.findMany({
    where: {
      formId,
      ...(query.cursor !== undefined && { number: { lt: BigInt(query.cursor) } }),
      ...(query.mail !== undefined && { mail: { error: { not: null } } }),
    },
    include: { mail: true },
    orderBy: { number: 'desc' },
    take: query.limit + 1,
  });
  const ids = rows.map(({ id }) => id);
  const due = await dueTimes(work.db, MAIL_JOB, ids);
  return toList(rows, query, 'number', (row) => present(row, due));
}

/** Its mail and its webhook deliveries go with it. The audit log gets nothing that the visitor typed. */
export async function deleteSubmission(work: Work, reference: string, id: string): Promise<void> {
  const form = await findForm(work, reference);
  await findSubmission(work, form.id, id);
  await work.db.formSubmission.deleteMany({ where: { id } });
  await forgetPosts(work.db, form.id);
  await work.audit('form.delete-submission', form.id, { name: form.name, submissionId: id });
}

/** To the recipients that the form has now, so that a mistyped address can be put right first. */
export async function mailAgain(
  work: Work,
  reference: string,
  id: string,
  mailer: Mailer,
): Promise<Submission> {
  const form = await findForm(work, reference);
  const submission = await findSubmission(work, form.id, id);
  if (form.recipients.length === 0)
    throw Problem.of('wrong-state', `The form "${form.name}" has no recipients.`);
  await mailer.queue(work.db, submission.id, form.recipients);
  await work.audit('form.mail-submission', form.id, { name: form.name, submissionId: id });
  return present(await findSubmission(work, form.id, id), await dueTimes(work.db, MAIL_JOB, [submission.id]));
}

/** Deletes the submissions that are older than their form keeps them, except those that a transaction holds. */
export async function deleteExpiredSubmissions(db: Db): Promise<void> {
  await db.$executeRaw`
    DELETE FROM form_submissions WHERE id IN (
      SELECT s.id FROM forms f JOIN form_submissions s ON s.form_id = f.id
      WHERE f.retention_days IS NOT NULL AND s.created_at < now() - make_interval(days => f.retention_days)
      FOR UPDATE OF s SKIP LOCKED)`;
}

export function submittedOf(row: Prisma.FormSubmissionGetPayload<object>): Submitted {
  const { id, createdAt, path, locale, answers } = row;
  return { id, createdAt: createdAt.toISOString(), path, locale, answers: answers as Submitted['answers'] };
}

async function findSubmission({ db }: Work, formId: string, id: string): Promise<StoredSubmission> {
  const row = isId(id)
    ? await db.formSubmission.findFirst({ where: { id, formId }, include: { mail: true } })
    : null;
  if (row === null) throw notFound('submission', id);
  return row;
}

function present({ mail, ...row }: StoredSubmission, due: ReadonlyMap<string, Date>): Submission {
  if (mail === null) return { ...submittedOf(row), mail };
  const { waiting, attempts, error } = mail;
  const nextTryAt = due.get(row.id)?.toISOString() ?? null;
  const unsent = nextTryAt === null ? 'failed' : 'pending';
  const status = waiting.length === 0 ? 'sent' : unsent;
  return { ...submittedOf(row), mail: { status, attempts, nextTryAt, error } };
}
