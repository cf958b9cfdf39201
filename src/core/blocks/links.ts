/** The links that a block holds to pages of its site, which follow those pages when they move. */
import {
  encodeUrl,
  type PropertyDefinition,
  type PropertyValues,
  type RenderContext,
  TRANSLATIONS,
} from '../../engine/index.js';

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
export type Rewrite = (written: string) => string;

const LOCAL_PATH = /^~?\/(?!\/)[^?#]*/;

/** Points each bound link at where `pathOf` says that its page is now. Undefined if none has moved. */
export function linkMoves(
  links: BoundLinks | undefined,
  basePath: string,
  pathOf: (pageId: string) => string | undefined,
): Rewrite | undefined {
  if (links === undefined) return undefined;
  const moved = new Map(
    Object.entries(links).flatMap(([written, { id, path, publicPath = path }]) => {
      const now = pathOf(id) ?? publicPath;
      return now === path ? [] : [[written, linkTo(now, written, basePath)]];
    }),
  );
  return moved.size === 0 ? undefined : (written) => moved.get(written) ?? written;
}

/** The same, to where visitors find the pages. */
export function liveLinkMoves(links: BoundLinks | undefined, context: RenderContext): Rewrite | undefined {
  return linkMoves(
    links,
    context.basePath,
    (id) => context.record(TRANSLATIONS, id).find((page) => page.id === id)?.path,
  );
}

/** A link to `path`, in the form of the one that it replaces. */
export function linkTo(path: string, replaced: string, basePath: string): string {
  return (replaced.startsWith('~') ? '~' : basePath) + encodeUrl(path);
}

export function rewriteUrlProperties(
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
          ? rewriteUrlProperties(fields, item as PropertyValues, rewrite)
          : item,
      );
    }
  }
  return rewritten;
}
