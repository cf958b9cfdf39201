import {
  type Block,
  compileBlock,
  type CompiledTemplate,
  Fault,
  foldCase,
  TemplateError,
} from '../../engine/index.js';
import type { PageContent } from '../items/revisions.js';
import { assetKey } from '../templates/asset-names.js';
import type { Design } from '../templates/design.js';
import type { Library } from '../templates/library.js';

/** The keys of the components that a source places, and of the assets that it names. */
export function componentKeysOf({ components, assets }: CompiledTemplate): string[] {
  return [
    ...new Set([
      ...components.map(({ name }) => foldCase(name)),
      ...assets.map(({ name }) => assetKey(name)),
    ]),
  ];
}

export function componentKeysIn(contents: readonly PageContent[]): string[] {
  const keysOf = (block: Block): string[] => {
    if (block.type === 'template') return componentKeysOf(compileBlock('', block.source));
    return block.type === 'component' ? [foldCase(block.name)] : [];
  };
  return [...new Set(contents.flatMap(({ blocks }) => blocks.flatMap(keysOf)))];
}

/**
 * Passes if `check` does with the drafts or with what is live. Someone else's unpublished change to a parent
 * or a component must not keep a fix for the live site from being saved. The error is about the drafts.
 */
export function checkAgainstEither(design: Design, check: (library: Library) => void): void {
  try {
    check(design.drafts);
  } catch (error) {
    if (!(error instanceof TemplateError || error instanceof Fault)) throw error;
    try {
      check(design.live);
    } catch {
      throw error;
    }
  }
}
