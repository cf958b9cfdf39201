import { PAGES_NOW_AND_SCHEDULED } from '../../core/items/scheduled.js';
import { inUse, MOST_LISTED, type User } from '../../core/references/dependants.js';
import type { Work } from '../../core/work/work.js';
import { mentionsIn } from '../../engine/index.js';
import type { StoredForm } from './form-records.js';

/** Refuses the attempt if a draft or something live would lose the form. Blocks go by its id, and so survive a rename. */
export async function checkFormUnused(
  work: Work,
  form: StoredForm,
  attempt: 'deleted' | 'renamed',
): Promise<void> {
  const namesIt = (source = ''): boolean =>
    source.includes('form') &&
    mentionsIn(source).some(({ type, key }) => type === 'form' && [form.key, form.id].includes(key));
  const design = await work.design();
  const templates = (['layout', 'component'] as const).flatMap((type) =>
    design[`${type}s`]
      .filter(({ draft, published }) => namesIt(draft.source) || namesIt(published?.source))
      .map(({ id, name }): User => ({ type, id, name })),
  );
  const blocks = await work.db.$queryRaw<{ id: string; name: string; source: string | null }[]>`
    SELECT DISTINCT p.id, r.path AS name, block ->> 'source' AS source
    FROM ${PAGES_NOW_AND_SCHEDULED}
      JOIN page_contents c ON c.revision_id = r.id, jsonb_array_elements(c.blocks) AS block
    WHERE p.site_id = ${work.site.id}::uuid AND p.deleted_at IS NULL
      AND (block ->> 'form' = ${form.id} OR block ->> 'source' ~ '[{~[:space:]]form[[:space:]]')
    ORDER BY name`;
  const pages = blocks
    .filter(({ source }) => (source === null ? attempt === 'deleted' : namesIt(source)))
    .map(({ id, name }) => [id, { type: 'page', id, name }] as const);
  const users = [...templates, ...new Map(pages).values()];
  if (users.length > 0)
    throw inUse(`The form "${form.name}" cannot be ${attempt}`, users.slice(0, MOST_LISTED), users.length);
}
