import { blocksIn, typeOf } from '../../core/blocks/blocks.js';
import { checkComponentValues } from '../../core/blocks/types/component.js';
import type { PageRevision } from '../../core/items/revisions.js';
import { definePage } from '../../core/pages/page-definition.js';
import type { Library } from '../../core/templates/library.js';
import { type RenderEnvironment, renderPage } from '../../engine/index.js';
import { problemOf } from '../../platform/http/problem-of.js';
import { Problem } from '../../platform/http/problem.js';

export interface PageFault {
  /** Tells whether the same fault is there before and after. */
  readonly key: string;
  readonly problem: Problem;
}

export const RENDER_FAILS = 'render';

/** Why a page fails to render or, if it does render, what of its content visitors would not get. */
export function faultsOf(
  page: PageRevision,
  environment: RenderEnvironment & { library: Library },
): PageFault[] {
  const { library } = environment;
  let unreached: string[] = [];
  const failure = problemOf(
    () => (unreached = renderPage(definePage(page, library), environment).unreached()),
  );
  if (failure !== undefined) return [{ key: RENDER_FAILS, problem: failure }];

  const faults: PageFault[] = [];
  for (const { placeholderId, blocks } of page.contents) {
    const name = library.layouts.get(page.layoutId)?.placeholderById(placeholderId)?.name;
    if (name === undefined || blocks.length === 0) continue;
    if (unreached.includes(name)) {
      const detail = `The content of "${name}" would not be shown: the placeholder stands in a branch or a default that this page does not get.`;
      faults.push({ key: placeholderId, problem: Problem.of('content-would-be-unplaced', detail) });
    }
    for (const block of blocksIn([{ blocks }])) {
      const placed = typeOf(block).component?.(block);
      if (placed === undefined || library.component(placed.name) === undefined) continue;
      const problem = problemOf(() => {
        checkComponentValues(library, placed.name, placed.properties);
      });
      if (problem !== undefined) faults.push({ key: problem.message, problem });
    }
  }
  return faults;
}
