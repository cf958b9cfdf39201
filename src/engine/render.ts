/** Renders pages with Masterpage's own features plugged into the lifecycle. */
import { TemplateError } from './basics/errors.js';
import { drive, type Pending } from './basics/pending.js';
import type { PageDefinition } from './controls/page.js';
import type { RenderEnvironment } from './evaluation/template-context.js';
import { type Features, lifecycle, type RenderedPage } from './lifecycle.js';
import { attachInherited } from './site/inheritance.js';
import { languageOf } from './site/locales.js';
import { VALUE_HELPERS } from './site/vocabulary.js';
import type { LiveEnvironment } from './tree/render-context.js';

const FEATURES: Features = {
  helpers: VALUE_HELPERS,
  detailsOf({ data, pageClass }, reads) {
    // A page that is not stored is in the site's default locale.
    if (pageClass !== undefined) reads.site.add('defaultLocale');
    return { ...data, direction: languageOf(data.locale).direction };
  },
  attachContent: attachInherited,
};

/** Renders a page's markup alone, to see whether and how it works. Throws a TemplateError for any fault in it. */
export function renderPage(definition: PageDefinition, environment: RenderEnvironment): RenderedPage {
  // Without records it reads samples. A copy is slow, so it is made only where one is needed.
  const sampled = environment.records === undefined ? environment : { ...environment, records: undefined };
  return drive(lifecycle(FEATURES, definition, sampled)) as RenderedPage;
}

/** Renders a page for a visitor, with its code. The result is a promise only if some hook returned one, or a record was not in memory. */
export function runPage(
  definition: PageDefinition,
  environment: LiveEnvironment,
): RenderedPage | Promise<RenderedPage> {
  const run = (): RenderedPage | Promise<RenderedPage> =>
    drive(lifecycle(FEATURES, definition, environment, environment));
  const mayHaveCode = definition.pageClass !== undefined || environment.code.isEmpty !== true;
  if (!mayHaveCode || environment.records === undefined || needNoPreload.has(definition)) return run();
  const loading = drive(preloadRecords(definition, environment));
  return loading instanceof Promise ? loading.then(run) : run();
}

/** The pages that have turned out to have no code, or to read no records. */
const needNoPreload = new WeakSet<PageDefinition>();

/**
 * Most hooks run only once, so the records that they read must be there. A render of the markup alone comes first, and
 * loads every record that does not depend on what the code does.
 */
function* preloadRecords(
  definition: PageDefinition,
  environment: RenderEnvironment,
): Generator<Pending, undefined, undefined> {
  const { pageClass, layout } = definition;
  if (layout === null) return;
  // What code has attached can be instantiated only once.
  const bare = pageClass === undefined ? definition : { ...definition, pageClass: undefined, contents: [] };
  try {
    const { namesCode, reads } = yield* lifecycle(FEATURES, bare, {
      ...environment,
      trace: undefined,
      regions: undefined,
    });
    if (reads.records === undefined || (!namesCode && pageClass === undefined)) needNoPreload.add(definition);
  } catch (error) {
    // The markup may count on its code. If not, the real render meets the same error.
    if (!(error instanceof TemplateError)) throw error;
  }
}
