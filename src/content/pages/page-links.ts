import {
  type Block,
  blocksIn,
  changed,
  type Holder,
  mapBlocks,
  type NewBlock,
  typeOf,
} from '../../core/blocks/blocks.js';
import { type BoundLink, linkMoves, linkTo, type Rewrite } from '../../core/blocks/links.js';
import { liveItems } from '../../core/items/data-store.js';
import type { PageContent } from '../../core/items/revisions.js';
import { normalisePath, pathKeyOf } from '../../core/site/paths.js';
import type { Library } from '../../core/templates/library.js';
import type { Work } from '../../core/work/work.js';
import { pathUnder } from '../../delivery/http/request-target.js';

/** Binds each link in the blocks to the page that its address stands for now: in the drafts, live, or by a redirect. */
export async function bindLinks(
  work: Work,
  contents: readonly PageContent<NewBlock>[],
): Promise<readonly PageContent<NewBlock>[]> {
  const { drafts } = await work.design();
  const keyOf = (written: string): string => {
    const path = normalisePath(
      (written.startsWith('~') ? written.slice(1) : pathUnder(work.basePath, written)) ?? '\0',
    );
    return 'key' in path ? path.key : '';
  };
  const keys = new Set<string>();
  for (const block of blocksIn(contents))
    rewriteLinks(block, drafts, (written) => (keys.add(keyOf(written)), written));
  if (keys.size === 0) return contents;

  const targets = await pagesMeantBy(work, [...keys]);
  const bind = (block: NewBlock): NewBlock => {
    const links = new Map<string, BoundLink>();
    const bound = rewriteLinks(block, drafts, (written) => {
      const target = targets.get(keyOf(written));
      if (target === undefined) return written;
      const isCurrent = pathKeyOf(target.path) === keyOf(written);
      const link = isCurrent ? written : linkTo(target.path, written, work.basePath);
      links.set(link, target);
      return link;
    });
    return links.size === 0 ? block : { ...bound, links: Object.fromEntries(links) };
  };
  return contents.map(({ placeholderId, blocks }) => ({ placeholderId, blocks: mapBlocks(blocks, bind) }));
}

/** By path key. */
export async function pagesMeantBy(work: Work, keys: readonly string[]): Promise<Map<string, BoundLink>> {
  const siteId = work.site.id;
  // A page can have more links than Prisma binds in a list.
  const rows = await work.db.$queryRaw<{ key: string; id: string; path: string; lastLive: string | null }[]>`
    SELECT key, p.id, r.path, nullif(p.last_live_path, r.path) AS "lastLive" FROM unnest(${keys}::text[]) AS wanted(key)
    JOIN pages p ON p.deleted_at IS NULL AND p.id = coalesce(
      (SELECT id FROM pages WHERE site_id = ${siteId}::uuid AND draft_path_key = key),
      (SELECT id FROM pages WHERE site_id = ${siteId}::uuid AND live_path_key = key),
      (SELECT (content ->> 'pageId')::uuid FROM ${liveItems(siteId, 'redirect')} d WHERE d.key = wanted.key))
    JOIN page_revisions r ON r.id = p.draft_revision_id`;
  return new Map(
    rows.map(({ key, id, path, lastLive }) => [
      key,
      { id, path, ...(lastLive !== null && { publicPath: lastLive }) },
    ]),
  );
}

/** Contents as the API shows them: each link has the path that its page's draft has today. */
export async function withCurrentLinks(work: Work, contents: readonly PageContent[]): Promise<PageContent[]> {
  const ids = linkedPageIds(contents);
  if (ids.length === 0) return [...contents];
  const rows = await work.db.$queryRaw<BoundLink[]>`
    SELECT p.id, r.path FROM pages p JOIN page_revisions r ON r.id = p.draft_revision_id WHERE p.id = ANY(${ids}::uuid[])`;
  const paths = new Map(rows.map(({ id, path }) => [id, path]));
  const { drafts } = await work.design();
  return contents.map(({ placeholderId, blocks }) => ({
    placeholderId,
    blocks: mapBlocks(blocks, (block) => settleLinks(block, drafts, work.basePath, (id) => paths.get(id))),
  }));
}

export function linkedPageIds(contents: readonly Holder[]): string[] {
  const links = blocksIn(contents).flatMap((block) => Object.values(block.links ?? {}));
  return [...new Set(links.map(({ id }) => id))];
}

/** The block with its links written out, and bound no longer. */
export function settleLinks(
  block: Block,
  library: Library,
  basePath: string,
  pathOf: (pageId: string) => string | undefined,
): Block {
  const moves = linkMoves(block.links, basePath, pathOf);
  const settled = { ...(moves === undefined ? block : rewriteLinks(block, library, moves)) };
  delete settled.links;
  return settled;
}

function rewriteLinks<Given extends NewBlock>(block: Given, library: Library, rewrite: Rewrite): Given {
  return changed(block, typeOf(block).rewriteLinks?.(block, rewrite, library));
}
