import { Problem } from '../../platform/http/problem.js';
import type { PageContent } from '../items/revisions.js';
import type { Work } from '../work/work.js';

function imagesIn(contents: readonly PageContent[]): { id: string; field: string }[] {
  return contents.flatMap(({ placeholderId, blocks }) =>
    blocks.flatMap((block, index) =>
      block.type === 'image' ? { id: block.media, field: `contents.${placeholderId}.${index}` } : [],
    ),
  );
}

/** An image that is new to the page must be in the site's library. One that has gone must not keep it from being saved. */
export async function checkNewImageBlocks(
  work: Work,
  contents: readonly PageContent[],
  previous: readonly PageContent[],
): Promise<void> {
  const known = new Set(imagesIn(previous).map(({ id }) => id));
  const added = imagesIn(contents).filter(({ id }) => !known.has(id));
  if (added.length === 0) return;
  // Prisma binds each member of a list on its own, and refuses more than 32,766 beside a negation.
  const found = await work.db.$queryRaw<{ id: string }[]>`
    SELECT id FROM media WHERE id = ANY(${added.map(({ id }) => id)}::uuid[])
      AND site_id = ${work.site.id}::uuid AND deleted_at IS NULL AND width IS NOT NULL`;
  for (const { id } of found) known.add(id);
  const stranger = added.find(({ id }) => !known.has(id.toLowerCase()));
  if (stranger === undefined) return;
  throw Problem.of('image-not-found', `The site's media library has no image with the id "${stranger.id}".`, {
    field: stranger.field,
  });
}
