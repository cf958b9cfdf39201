import type { PageDefinition } from './templates/library.js';
import { TemplateError } from './basics/errors.js';
import type { RenderedPage } from './lifecycle.js';
import { isPromise, type Pending } from './basics/pending.js';

/** Those that have turned out to have no code, or to read no records. */
const needless = new WeakSet<PageDefinition>();

/**
 * Most hooks run only once, so what they read must not be a stand-in. A render of the markup alone comes first, and
 * loads every record that does not depend on what the code does.
 */
export function preloadRecords(
  definition: PageDefinition,
  renderMarkup: (bare: PageDefinition) => RenderedPage | Promise<RenderedPage>,
): Pending {
  const { pageClass, layout } = definition;
  if (layout === null || needless.has(definition)) return undefined;
  const learn = ({ namesCode, reads }: RenderedPage): void => {
    if (reads.records === undefined || (!namesCode && pageClass === undefined)) needless.add(definition);
  };
  // The markup may count on its code. If not, the real render meets the same error.
  const overlook = (error: unknown): void => {
    if (!(error instanceof TemplateError)) throw error;
  };
  try {
    // What code has attached can be instantiated only once.
    const page = renderMarkup(
      pageClass === undefined ? definition : { ...definition, pageClass: undefined, contents: [] },
    );
    if (isPromise(page)) return page.then(learn, overlook);
    learn(page);
  } catch (error) {
    overlook(error);
  }
  return undefined;
}
