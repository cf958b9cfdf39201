/**
 * Whatever needs a template compiles it on the spot, and for the largest would hold the thread for half a second.
 * Awaiting one of these first leaves next to nothing of that. None of them throws for a fault in a source.
 */
import {
  compileBlock,
  isAnalysed,
  LIMITS,
  rememberAnalysis,
  TemplateError,
  type TemplateRole,
} from '../../engine/index.js';
import { giveWay } from '../../platform/threads/turns.js';
import { blocksIn, type Holder, templateSourcesIn, typeOf } from '../blocks/blocks.js';
import type { PageRevision } from '../items/revisions.js';
import type { Library, LibraryComponent, LibraryLayout } from './library.js';
import { readSource, SHORT_SOURCE } from './source-jobs.js';

type Page = Pick<PageRevision, 'layoutId' | 'contents'>;

export async function analyseAhead(source: string, role: TemplateRole): Promise<void> {
  // One that is too long is refused unread.
  if (source.length > LIMITS.sourceLength || isAnalysed(source, role)) return;
  rememberAnalysis(source, role, await readSource('analyseTemplate', source, role));
}

export async function analyseBlocksAhead(contents: readonly Holder[]): Promise<void> {
  for (const source of templateSourcesIn(contents)) await analyseAhead(source, 'block');
}

/** These layouts and components, and all that they build on. */
export async function compileAhead(library: Library, ids: Iterable<string>): Promise<void> {
  for (const item of uncompiled(library, ids)) {
    await analyseAhead(item.revision.source, item.role);
    const start = performance.now();
    overlookingFaults(() => item.compiled());
    await giveWay(start);
  }
}

/** All that a render of the page needs. Undefined if that is so little that the render may as well do it. */
export function compilePageAhead(library: Library, page: Page): Promise<void> | undefined {
  const blocks = templateSourcesIn(page.contents).filter((source) => !isAnalysed(source, 'block'));
  const itemSources = (): string[] =>
    uncompiled(library, usedBy(library, page)).map(({ revision }) => revision.source);
  if (areShort(blocks) && areShort(itemSources())) return undefined;
  return analyseBlocksAhead(page.contents).then(() => compileAhead(library, usedBy(library, page)));
}

function areShort(sources: readonly string[]): boolean {
  return sources.reduce((sum, { length }) => sum + length, 0) <= SHORT_SOURCE;
}

function usedBy(library: Library, { layoutId, contents }: Page): string[] {
  const uses = [
    ...blocksIn(contents).flatMap((block) => typeOf(block).component?.(block) ?? []),
    ...templateSourcesIn(contents).flatMap(
      (source) => overlookingFaults(() => compileBlock('', source))?.components ?? [],
    ),
  ];
  return [layoutId, ...uses.flatMap(({ name }) => library.component(name)?.id ?? [])];
}

function uncompiled(library: Library, ids: Iterable<string>): (LibraryLayout | LibraryComponent)[] {
  const [needed, found] = [new Set(ids), [] as (LibraryLayout | LibraryComponent)[]];
  for (const id of needed) {
    const item = library.layouts.get(id) ?? library.components.get(id);
    if (item === undefined) continue;
    if (!item.isCompiled) found.push(item);
    for (const next of library.needsOf(item.needs)) needed.add(next);
  }
  return found;
}

function overlookingFaults<Compiled>(compile: () => Compiled): Compiled | undefined {
  try {
    return compile();
  } catch (error) {
    if (error instanceof TemplateError) return undefined;
    throw error;
  }
}
