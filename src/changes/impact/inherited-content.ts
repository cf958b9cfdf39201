/** A trial render has no database, so a page is handed what it inherits as if that were its own. */
import type { PageContent, PageRevision } from '../../core/items/revisions.js';
import type { Library } from '../../core/templates/library.js';
import { ancestorPaths } from '../../engine/index.js';
import { problemOf } from '../../platform/http/problem-of.js';

/** The blocks that pages pass on, by the key of the record that a real render reads. */
export type InheritedBlocks = Readonly<Record<string, PageContent['blocks'] | undefined>>;

/** For each placeholder that the page leaves to inherit, the keys of those records, nearest first. */
export function inheritedKeys(
  page: PageRevision,
  library: Library,
): (readonly [id: string, keys: string[]])[] {
  const layout = library.layouts.get(page.layoutId);
  let inheriting: readonly { readonly key: string }[] = [];
  // The render itself reports a layout that does not compile.
  problemOf(() => (inheriting = layout?.compiled().inheriting ?? []));
  return inheriting
    .flatMap(({ key }) => layout?.placeholders.find((placeholder) => placeholder.key === key)?.id ?? [])
    .filter((id) => !page.contents.some(({ placeholderId }) => placeholderId === id))
    .map((id) => [
      id,
      ancestorPaths(page.path)
        .map((path) => `${id} ${path}`)
        .reverse(),
    ]);
}

export function withInherited(
  page: PageRevision,
  library: Library,
  inherited?: InheritedBlocks,
): PageRevision {
  if (inherited === undefined) return page;
  const contents = inheritedKeys(page, library).flatMap(([placeholderId, keys]) => {
    const blocks = keys.map((key) => inherited[key]).find(Boolean);
    return blocks === undefined ? [] : { placeholderId, blocks };
  });
  return { ...page, contents: [...page.contents, ...contents] };
}
