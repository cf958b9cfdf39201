import type { Work } from '../../core/work/work.js';
import { foldCase } from '../../engine/index.js';
import { isId } from '../../platform/http/fields.js';
import { type List, pageInMemory, type Paging } from '../../platform/http/paging.js';
import { notFound } from '../../platform/http/problem.js';
import { definitionOf, type StoredForm } from './form-records.js';
import type { Form } from './form.schemas.js';

export async function findForm({ db, site }: Work, reference: string): Promise<StoredForm> {
  const which = isId(reference) ? { id: reference } : { key: foldCase(reference) };
  const form = await db.form.findFirst({ where: { ...which, siteId: site.id } });
  if (form === null) throw notFound('form', reference);
  return form;
}

export async function listForms(work: Work, paging: Paging): Promise<List<Form>> {
  const forms = await work.db.form.findMany({ where: { siteId: work.site.id } });
  return pageInMemory(forms, paging, ({ key }) => key, await presenterOf(work, forms));
}

export async function presentForm(work: Work, form: StoredForm): Promise<Form> {
  return (await presenterOf(work, [form]))(form);
}

async function presenterOf({ db }: Work, forms: readonly StoredForm[]): Promise<(form: StoredForm) => Form> {
  const counts = await db.$queryRaw<{ id: string; all: number; failed: number }[]>`
    SELECT s.form_id AS id, count(*)::int AS all, count(m.error)::int AS failed
    FROM form_submissions s LEFT JOIN form_mails m ON m.submission_id = s.id
    WHERE s.form_id = ANY(${forms.map(({ id }) => id)}::uuid[]) GROUP BY s.form_id`;
  const pages = await db.page.findMany({
    where: { id: { in: forms.flatMap(({ successPageId }) => successPageId ?? []) }, deletedAt: null },
    select: { id: true, draft: { select: { path: true } } },
  });
  return (form) => {
    const { id, name, submitLabel, successMessage, recipients, retentionDays, rateLimit, version } = form;
    const count = counts.find((row) => row.id === id);
    return {
      id,
      name,
      fields: [...definitionOf(form).fields],
      submitLabel,
      successMessage,
      successPage: pages.find((page) => page.id === form.successPageId)?.draft?.path ?? null,
      recipients,
      retentionDays,
      rateLimit,
      submissionCount: count?.all ?? 0,
      failedMailCount: count?.failed ?? 0,
      version,
    };
  };
}
