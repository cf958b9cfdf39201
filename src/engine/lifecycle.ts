import type { ContentOwner } from './controls/content-owner.js';
import { MasterPage } from './controls/master-page.js';
import { Page } from './controls/page.js';
import type { PageDefinition } from './definitions.js';
import { masterChain } from './master-chain.js';
import { RenderContext, type RenderEnvironment } from './render-context.js';

export interface RenderedPage {
  readonly html: string;
  /** When it goes out of date by the clock alone, in milliseconds since the epoch; usually Infinity. */
  readonly expiresAt: number;
  /** The placeholders that the page filled and the render never reached, as in a default that was replaced. */
  unreached(): string[];
}

/** Runs the whole lifecycle for one render. Throws a TemplateError for any fault in a template. */
export function renderPage(
  definition: PageDefinition,
  environment: RenderEnvironment,
  PageClass: typeof Page = Page,
): RenderedPage {
  const context = new RenderContext(environment);
  const page = new PageClass(definition, context);
  const errors: unknown[] = [];
  let html = '';
  try {
    // The page attaches its content templates, and may then switch its master.
    page.frameworkInitialize();
    page.runPreInit();
    page.seal();

    // Nearest first, each master registers its placeholder names, then attaches content for its parent.
    let below: ContentOwner = page;
    for (const layout of masterChain(context.library, page.masterName)) {
      const master: MasterPage = new MasterPage(layout, below);
      master.frameworkInitialize();
      master.seal();
      below.add(master);
      below = master;
    }

    // The root instantiates its placeholders, which cascades down to the page's content.
    page.runInit(context);
    page.runLoad();
    page.runPreRender();
    html = page.renderControl();
    context.budget.checkBytes(html);
  } catch (error) {
    errors.push(page.locate(error));
  }
  page.runUnload(errors);

  if (errors.length > 0) throw errors[0];
  const unreached = (): string[] =>
    Array.from(page.attachedContent.values(), ({ placeholder }) => placeholder).filter(
      (placeholder) => page.master.findPlaceHolder(placeholder)?.wasRendered !== true,
    );
  return { html, expiresAt: context.expiresAt, unreached };
}
