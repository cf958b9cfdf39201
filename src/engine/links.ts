/** The links that a block holds to pages of its site, which follow those pages when they move. */
import type { Block } from './blocks.js';
import type { TemplateLibrary } from './definitions.js';
import { encodeUrl, escapeHtml } from './escaping/escapers.js';
import type { PropertyDefinition, PropertyValues } from './properties.js';

export interface BoundLink {
  readonly id: string;
  /** What the page's draft had when the link was saved. */
  readonly path: string;
  /** Where it had last been live then, if that differs. Visitors get this while it is not live, and never a draft's path. */
  readonly publicPath?: string;
}

/** By the path as it is written. */
export type BoundLinks = Readonly<Record<string, BoundLink>>;

/** Gets a link's path, without query or fragment, and gives what to write instead. */
type Rewrite = (written: string) => string;

/** Sanitised HTML has every attribute in double quotes, and no quote or angle bracket inside one. */
const HREF = /(<a\s(?:[^<>]*?\s)?href=")(\/(?!\/)(?:&#x27;|[^"?#])*)/g;
const LOCAL_PATH = /^~?\/(?!\/)[^?#]*/;

/** The block with the links in its rich text, or in its `url` properties, rewritten. */
export function rewriteLinks<Given extends Block>(
  block: Given,
  library: TemplateLibrary,
  rewrite: Rewrite,
): Given {
  if (block.type === 'html') {
    const html = block.html.replace(HREF, (whole, start: string, escaped: string) => {
      const written = escaped.replaceAll('&#x27;', "'").replaceAll('&amp;', '&');
      const path = rewrite(written);
      return path === written ? whole : start + escapeHtml(path);
    });
    return { ...block, html };
  }
  if (block.type !== 'component') return block;
  const declared = library.component(block.name)?.properties ?? [];
  return { ...block, properties: rewriteProperties(declared, block.properties, rewrite) };
}

/** The block with each bound link pointing at where `pathOf` says that its page is now. */
export function followLinks<Given extends Block>(
  block: Given,
  library: TemplateLibrary,
  basePath: string,
  pathOf: (pageId: string) => string | undefined,
): Given {
  const links = 'links' in block ? block.links : undefined;
  if (links === undefined) return block;
  const moved = new Map(
    Object.entries(links).flatMap(([written, { id, path, publicPath = path }]) => {
      const now = pathOf(id) ?? publicPath;
      return now === path ? [] : [[written, linkTo(now, written, basePath)]];
    }),
  );
  return moved.size === 0 ? block : rewriteLinks(block, library, (written) => moved.get(written) ?? written);
}

/** A link to `path`, in the form of the one that it replaces. */
export function linkTo(path: string, replaced: string, basePath: string): string {
  return (replaced.startsWith('~') ? '~' : basePath) + encodeUrl(path);
}

function rewriteProperties(
  declared: readonly PropertyDefinition[],
  values: PropertyValues,
  rewrite: Rewrite,
): PropertyValues {
  const rewritten = { ...values };
  for (const { name, type, fields } of declared) {
    const value = values[name];
    if (type === 'url' && typeof value === 'string') rewritten[name] = value.replace(LOCAL_PATH, rewrite);
    if (fields !== undefined && Array.isArray(value)) {
      rewritten[name] = value.map((item: unknown) =>
        typeof item === 'object' && item !== null
          ? rewriteProperties(fields, item as PropertyValues, rewrite)
          : item,
      );
    }
  }
  return rewritten;
}
