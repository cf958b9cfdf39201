import { compileBlock, type CompiledTemplate, Fault, foldCase, TemplateError } from '../../engine/index.js';
import { blocksIn, type Holder, templateSourcesIn, typeOf } from '../blocks/blocks.js';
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

export function componentKeysIn(contents: readonly Holder[]): string[] {
  const placed = blocksIn(contents).flatMap((block) => typeOf(block).component?.(block).name ?? []);
  const named = templateSourcesIn(contents).flatMap((source) => componentKeysOf(compileBlock('', source)));
  return [...new Set([...placed.map(foldCase), ...named])];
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
