import type { Catalog } from '../catalog/catalog.js';
import type { Library } from '../catalog/library.js';
import { type Block, compileBlock, Fault, TemplateError } from '../engine/index.js';

/** The ids of the named components. Names that no component has are left out. */
export function componentIdsOf(names: Iterable<string>, library: Library): string[] {
  return [...new Set(Array.from(names).flatMap((name) => library.component(name)?.id ?? []))];
}

export function componentNamesIn(blocks: readonly Block[]): string[] {
  return blocks.flatMap((block) => {
    if (block.type === 'html') return [];
    return block.type === 'component'
      ? block.name
      : compileBlock('', block.source).components.map(({ name }) => name);
  });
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
