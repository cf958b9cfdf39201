import { liveItems } from '../../core/items/data-store.js';
import { TOPICS } from '../../core/site/topics.js';
import { loaderOf } from '../../delivery/memory/record-store.js';
import { FORM, type FormAnswer, type FormDefinition, type FormField } from '../../engine/index.js';
import { Prisma } from '../../platform/database/database.js';
import { isId } from '../../platform/http/fields.js';

export type StoredForm = Prisma.FormGetPayload<object>;

export function definitionOf(form: StoredForm): FormDefinition {
  const { id, fieldsVersion, submitLabel, successMessage, successPageId } = form;
  const [fields, retiredFields] = [form.fields, form.retiredFields] as unknown as [FormField[], FormField[]];
  return { id, fields, fieldsVersion, retiredFields, submitLabel, successMessage, successPageId };
}

export const forms = loaderOf(FORM, async (keys, { siteId, select }) => {
  // A form that a preview shows may have no row yet.
  const rows = await select<StoredForm & { content: object }>(Prisma.sql`
    SELECT id, live.key, content, coalesce(fields_version, 0) AS "fieldsVersion", coalesce(retired_fields, '[]') AS "retiredFields"
    FROM ${liveItems(siteId, 'form')} live LEFT JOIN forms USING (id)
    WHERE id = ANY(${keys.filter(isId)}::uuid[]) OR live.key = ANY(${keys.filter((key) => !key.includes('\0'))}::text[])`);
  return keys.map((key) => {
    const form = rows.find((row) => row.id === key || row.key === key);
    return { value: form ? definitionOf({ ...form, ...form.content }) : null, topics: [TOPICS.form(key)] };
  });
});

/** An answer as mail and spreadsheets show it. */
export function answerText({ value }: Pick<FormAnswer, 'value'>): string {
  if (typeof value === 'boolean') return value ? 'Yes' : 'No';
  return [value].flat().join('; ');
}
