import { TOPICS } from '../../core/site/topics.js';
import type { RecordLoader } from '../../delivery/memory/record-store.js';
import type { FormAnswer, FormDefinition, FormField } from '../../engine/index.js';
import { Prisma } from '../../platform/database/database.js';
import { isId } from '../../platform/http/fields.js';

export type StoredForm = Prisma.FormGetPayload<object>;

export function definitionOf(form: StoredForm): FormDefinition {
  const { id, fieldsVersion, submitLabel, successMessage, successPageId } = form;
  const [fields, retiredFields] = [form.fields, form.retiredFields] as unknown as [FormField[], FormField[]];
  return { id, fields, fieldsVersion, retiredFields, submitLabel, successMessage, successPageId };
}

export const forms: RecordLoader<FormDefinition | null> = {
  async load(keys, { siteId, select }) {
    const rows = await select<StoredForm>(Prisma.sql`
      SELECT id, key, fields, fields_version AS "fieldsVersion", retired_fields AS "retiredFields",
        submit_label AS "submitLabel", success_message AS "successMessage", success_page_id AS "successPageId"
      FROM forms WHERE site_id = ${siteId}::uuid AND key IS NOT NULL
        AND (id = ANY(${keys.filter(isId)}::uuid[]) OR key = ANY(${keys.filter((key) => !key.includes('\0'))}::text[]))`);
    return keys.map((key) => {
      const form = rows.find((row) => row.id === key || row.key === key);
      return { value: form === undefined ? null : definitionOf(form), topics: [TOPICS.form(key)] };
    });
  },
};

/** An answer as mail and spreadsheets show it. */
export function answerText({ value }: Pick<FormAnswer, 'value'>): string {
  if (typeof value === 'boolean') return value ? 'Yes' : 'No';
  return [value].flat().join('; ');
}
