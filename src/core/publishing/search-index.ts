import { inBatches } from '../../platform/database/database.js';
import { paced } from '../../platform/threads/turns.js';
import { blocksIn, typeOf } from '../blocks/blocks.js';
import { MOST_INDEXED_CHARACTERS, textOfProperties, textShapeOf } from '../blocks/plain-text.js';
import { loadPageRevisions } from '../items/revision-store.js';
import type { PageRevision } from '../items/revisions.js';
import { declaredFields } from '../pages/page-details.js';
import { dictionaryOf, wordsToIndex } from '../pages/search-words.js';
import { targetOf } from '../references/references.js';
import { type Library, referenceTo } from '../templates/library.js';
import type { Work } from '../work/work.js';

const BATCH = 50;

/** Stores the words of revisions that are going live. */
export async function indexPages(work: Work, pages: Iterable<PageRevision>): Promise<void> {
  const { live } = await work.design();
  const entries = [];
  for await (const page of paced(pages)) {
    const text = (await textOf(page, live)).slice(0, MOST_INDEXED_CHARACTERS).toWellFormed();
    const [title, description, body] = [page.title, page.description, text].map((part) =>
      wordsToIndex(part, MOST_INDEXED_CHARACTERS),
    );
    entries.push({ id: page.pageId, text, dictionary: dictionaryOf(page.locale), title, description, body });
  }
  await work.db.$executeRaw`
    INSERT INTO search_entries (page_id, text, words)
    SELECT id, text, setweight(to_tsvector(dictionary, title), 'A') || setweight(to_tsvector(dictionary, description), 'B')
      || to_tsvector(dictionary, body)
    FROM jsonb_to_recordset(${JSON.stringify(entries)}::jsonb)
      AS entry(id uuid, text text, dictionary regconfig, title text, description text, body text)
    ON CONFLICT (page_id) DO UPDATE SET text = excluded.text, words = excluded.words
      WHERE (search_entries.text, search_entries.words) <> (excluded.text, excluded.words)`;
}

/** For the live pages whose text a change of layouts or components has hidden or brought back. */
export async function indexAfterLayouts(work: Work, before: Library): Promise<void> {
  const { live } = await work.design();
  const placeholderIds = [...live.layouts.values()].flatMap((layout) => {
    const old = before.layouts.get(layout.id);
    if (old === undefined || old.revision === layout.revision) return [];
    return [...old.placeholders, ...layout.placeholders]
      .filter(({ id }) => old.placeholderById(id) === undefined || layout.placeholderById(id) === undefined)
      .map(({ id }) => id);
  });
  const layoutIds = [...live.layouts.keys()].filter(
    (id) =>
      before.layouts.has(id) &&
      textShapeOf(declaredFields(before, id)) !== textShapeOf(declaredFields(live, id)),
  );
  const components = [...live.components.values()]
    .filter(
      ({ id, properties }) =>
        textShapeOf(before.components.get(id)?.properties ?? properties) !== textShapeOf(properties),
    )
    .map((component) => targetOf(referenceTo(component)));
  if (placeholderIds.length + layoutIds.length + components.length === 0) return;
  const pages = await work.db.$queryRaw<{ id: string }[]>`
    SELECT published_revision_id AS id FROM pages WHERE site_id = ${work.site.id}::uuid AND published_revision_id IN (
      SELECT revision_id FROM page_contents WHERE placeholder_id = ANY(${placeholderIds}::uuid[])
      UNION ALL SELECT id FROM page_revisions WHERE layout_id = ANY(${layoutIds}::uuid[]) AND fields <> '{}'
      UNION ALL SELECT revision_id FROM revision_references WHERE targets && ${components}::text[])`;
  await indexRevisions(
    work,
    pages.map(({ id }) => id),
  );
}

export async function indexRevisions(work: Work, liveIds: readonly string[]): Promise<void> {
  for (const ids of inBatches(liveIds, BATCH))
    await indexPages(work, (await loadPageRevisions(work.db, ids)).values());
}

/** What the page's own blocks and fields say. A code-behind may keep that from some visitors, so then it is nothing. */
async function textOf(page: PageRevision, library: Library): Promise<string> {
  if (page.codeBehind !== null) return '';
  const byId = new Map(page.contents.map((content) => [content.placeholderId, content]));
  const placeholders = library.layouts.get(page.layoutId)?.placeholders ?? [];
  let text = '';
  for await (const block of paced(blocksIn(placeholders.flatMap(({ id }) => byId.get(id) ?? [])))) {
    const more = tidied(
      typeOf(block).searchText?.(block, library, MOST_INDEXED_CHARACTERS - text.length) ?? '',
    );
    if (more !== '') text += `${more} `;
    if (text.length > MOST_INDEXED_CHARACTERS) break;
  }
  return tidied(text + textOfProperties(declaredFields(library, page.layoutId), page.fields));
}

function tidied(text: string): string {
  return text.replace(/[\s\0]{2,}|[^\S ]|\0/g, ' ').trim();
}
