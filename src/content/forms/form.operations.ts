import { refuseIfUsed } from '../../core/references/dependants.js';
import type { Work } from '../../core/work/work.js';
import { formMarkup } from '../../engine/index.js';
import { Problem } from '../../platform/http/problem.js';
import { changeFields, type Form, formKind, formSubject, NEW_FORM } from './form.kind.js';
import type { DeleteFormQuery, FormPreview, PreviewForm } from './form.schemas.js';

/** The form as it is live, or else its draft. */
export async function findForm(work: Work, reference: string): Promise<Form & { readonly id: string }> {
  const item = await formKind.find(work, reference);
  return { ...formKind.contentOf(item), id: item.id };
}

/** Its submissions go for good. `submissions` is how many the caller knows of, so that one which arrived since is not lost unseen. */
export async function deleteForm(work: Work, reference: string, query: DeleteFormQuery): Promise<void> {
  const item = await formKind.findToChange(work, reference);
  const { id, name } = item;
  await refuseIfUsed(work, formSubject(name, id), `The form "${name}" cannot be deleted`);
  // Waits for the submissions under way, and keeps new ones out.
  await work.db.$executeRaw`SELECT 1 FROM forms WHERE id = ${id}::uuid FOR UPDATE`;
  const submissionCount = await work.db.formSubmission.count({ where: { formId: id } });
  if (submissionCount > query.submissions) {
    const detail = `The form "${name}" has submissions, which would be deleted with it. Export them, then confirm their number with ?submissions=${submissionCount}.`;
    throw Problem.of('has-submissions', detail, { submissionCount });
  }
  await formKind.save(work, [], query, `Delete the form "${name}"`, [item]);
  await work.db.form.deleteMany({ where: { id } });
  await work.audit('form.delete', id, { name, submissionCount });
}

export function previewForm({ fields, submitLabel = NEW_FORM.submitLabel }: PreviewForm): FormPreview {
  const form = { ...NEW_FORM, ...changeFields(fields), submitLabel, id: 'preview', fieldsVersion: 0 };
  return { html: formMarkup(form, { translate: (text) => text, copy: 1, isDetached: false }) };
}
