import type { PageRevision } from '../../core/items/revisions.js';
import { definePage } from '../../core/pages/page-definition.js';
import type { Library } from '../../core/templates/library.js';
import { checkProperties, type RenderEnvironment, renderPage } from '../../engine/index.js';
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
    for (const block of blocks) {
      const component = block.type === 'component' ? library.component(block.name) : undefined;
      if (component === undefined || block.type !== 'component') continue;
      const problem = problemOf(() => {
        checkProperties(component.properties, block.properties, `The component "${component.name}"`);
      });
      if (problem !== undefined) faults.push({ key: problem.message, problem });
    }
  }
  return faults;
}
