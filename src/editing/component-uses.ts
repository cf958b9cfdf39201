import type { Catalog } from '../catalog/catalog.js';
import type { Library } from '../catalog/library.js';
import type { PageContent } from '../catalog/revisions.js';
import { type Block, compileBlock, Fault, foldCase, TemplateError } from '../engine/index.js';

export function componentKeysOf(uses: readonly { readonly name: string }[]): string[] {
  return [...new Set(uses.map(({ name }) => foldCase(name)))];
}

export function componentKeysIn(contents: readonly PageContent[]): string[] {
  const usesOf = (block: Block): readonly { name: string }[] => {
    if (block.type === 'template') return compileBlock('', block.source).components;
    return block.type === 'component' ? [block] : [];
  };
  return componentKeysOf(contents.flatMap(({ blocks }) => blocks.flatMap(usesOf)));
}

/**
 * Passes if `check` does with the drafts or with what is live. Someone else's unpublished change to a parent
 * or a component must not keep a fix for the live site from being saved. The error is about the drafts.
 */
export function checkAgainstEither(catalog: Catalog, check: (library: Library) => void): void {
  try {
    check(catalog.drafts);
  } catch (error) {
    if (!(error instanceof TemplateError || error instanceof Fault)) throw error;
    try {
      check(catalog.live);
    } catch {
      throw error;
    }
  }
}
