import { bindProperties, type PageDefinition } from '../../engine/index.js';
import { BlocksTemplate } from '../blocks/blocks.js';
import type { PageContent, PageOutline, PageRevision } from '../items/revisions.js';
import { frozen } from '../site/frozen.js';
import type { Library } from '../templates/library.js';
import { declaredFields } from './page-details.js';

/** Binds a page's content to the names that its layout has in `library`. Unplaced content is left out. */
export function definePage(revision: PageRevision, library: Library): PageDefinition {
  const { pageId: id, path, title, description, locale, layoutId, codeBehind, options, details } = revision;
  const layout = library.layouts.get(layoutId);
  return {
    revisionId: revision.id,
    data: {
      id,
      path,
      title,
      description,
      locale,
      createdAt: revision.pageCreatedAt,
      updatedAt: revision.editedAt,
      menuTitle: details.menuTitle ?? title,
      date: details.date ?? revision.firstPublishedAt ?? revision.editedAt,
      image: details.image,
      canonical: details.canonical,
      noIndex: details.noIndex,
      fields: frozen(bindProperties(declaredFields(library, layoutId), revision.fields, () => undefined)),
    },
    layout: library.nameOf(layoutId),
    codeBehind,
    options,
    contents: revision.contents.flatMap(({ placeholderId, blocks }) => {
      const placeholder = layout?.placeholderById(placeholderId)?.name;
      return placeholder === undefined
        ? []
        : { placeholder, template: new BlocksTemplate(blocks, placeholder) };
    }),
  };
}

/** The content that has blocks, but in `library` no placeholder to show them in. */
export function unplacedContent(revision: PageOutline, library: Library): PageOutline['contents'] {
  const layout = library.layouts.get(revision.layoutId);
  return revision.contents.filter(
    ({ placeholderId, blocks }) => blocks.length > 0 && layout?.placeholderById(placeholderId) === undefined,
  );
}

/** What `page` leaves unplaced in `library`, apart from what `previous` had already left so in `before`. */
export function newlyUnplaced(
  page: PageOutline,
  library: Library,
  previous: PageOutline | undefined,
  before: Library,
): PageOutline['contents'] {
  const unplaced = unplacedContent(page, library);
  if (unplaced.length === 0 || previous === undefined) return unplaced;
  const accepted = new Set(unplacedContent(previous, before).map(({ placeholderId }) => placeholderId));
  return unplaced.filter(({ placeholderId }) => !accepted.has(placeholderId));
}

/** Moves blocks between placeholder ids, all at once, so two can swap. They go after any that stay there. */
export function moveContent(
  contents: readonly PageContent[],
  moves: ReadonlyMap<string, string>,
): PageContent[] {
  const byId = new Map(contents.map(({ placeholderId, blocks }) => [placeholderId, blocks]));
  const result = new Map([...byId].filter(([id]) => !moves.has(id)));
  for (const [from, to] of moves) {
    const blocks = byId.get(from);
    if (blocks !== undefined) result.set(to, [...(result.get(to) ?? []), ...blocks]);
  }
  return Array.from(result, ([placeholderId, blocks]) => ({ placeholderId, blocks }));
}
