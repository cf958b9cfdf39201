import type { PageContent } from '../../core/items/revisions.js';
import type { Work } from '../../core/work/work.js';
import { Problem } from '../../platform/http/problem.js';

/** A new form block must name one of the site's forms. One that the page has already may stay, even if that has gone. */
export async function checkFormBlocks(
  { db, site }: Work,
  before: readonly PageContent[],
  after: readonly PageContent[],
): Promise<void> {
  const kept = new Set(formBlocksIn(before).map(({ id }) => id));
  const added = formBlocksIn(after).filter(({ id }) => !kept.has(id));
  if (added.length === 0) return;
  const forms = await db.form.findMany({ where: { siteId: site.id }, select: { id: true } });
  const stranger = added.find((block) => !forms.some(({ id }) => id === block.id));
  if (stranger === undefined) return;
  throw Problem.of('form-not-found', `The site has no form with the id "${stranger.id}".`, {
    field: stranger.field,
  });
}

function formBlocksIn(contents: readonly PageContent[]): { id: string; field: string }[] {
  return contents.flatMap(({ placeholderId, blocks }) =>
    blocks.flatMap((block, index) =>
      block.type === 'form' ? { id: block.form, field: `contents.${placeholderId}.${index}` } : [],
    ),
  );
}
