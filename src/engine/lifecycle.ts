import { type ContentOwner, CONTENTS } from './controls/content-owner.js';
import { ContentPlaceHolder } from './controls/placeholders.js';
import { LOCATE, STATE } from './tree/control-state.js';
import { ATTACH_STORED, CHECK_BELOW, MasterPage, type MasterSetup } from './controls/master-page.js';
import { Page, type PageSetup } from './controls/page.js';
import {
  announceRender,
  bindData,
  initialise,
  load,
  preRender,
  restore,
  type Step,
  unload,
} from './tree/phases.js';
import { construct } from './controls/template-control.js';
import { attach } from './controls/tree.js';
import { createComponent } from './controls/user-control.js';
import type { PageDefinition } from './templates/library.js';
import type { CodeRuntime, ControlClass, LiveEnvironment, RenderEnvironment } from './environment.js';
import { LifecycleError } from './basics/errors.js';
import { raisePostBackEvents } from './forms/events.js';
import type { PartialUpdate } from './forms/forms.js';
import type { Refusal } from './tree/post-back.js';
import { withTheme } from './controls/html-head.js';
import { masterChain } from './master-chain.js';
import { DEFAULT_PAGE_OPTIONS, type PageOptions } from './basics/page-options.js';
import { drive, inOrder, type Pending } from './basics/pending.js';
import { attachInherited } from './site/inheritance.js';
import { preloadRecords } from './render.js';
import { forgetOutput, withRecords } from './records/repeat.js';
import { SAMPLE_RECORDS } from './records/samples.js';
import { RenderContext, type Reads, type RenderPhase } from './tree/render-context.js';
import { withoutNestedForms } from './site/forms/nested-forms.js';
import type { PageResponse } from './tree/visitor.js';

export interface RenderedPage {
  readonly html: string;
  /** Until when all visitors may be given the same, in milliseconds since the epoch. Usually Infinity. */
  readonly expiresAt: number;
  readonly reads: Reads;
  readonly options: PageOptions;
  readonly dependsOnVisitor: boolean;
  /** Whether the page, or anything on it, has code. */
  readonly namesCode: boolean;
  /** Undefined if no code has touched it. */
  readonly response: Omit<PageResponse, 'redirect'> | undefined;
  readonly redirectUrl: string | undefined;
  /** On a postback whose events were withheld. */
  readonly refusal: Refusal | undefined;
  /** The declared placeholders that code filled and the master lacks. */
  readonly unplaced: readonly string[];
  /** The query asks for a page of a listing that there is not. */
  readonly isOutOfRange: boolean;
  partialUpdate(): PartialUpdate;
  /** The placeholders that the page filled and the render never reached, as in a default that was replaced. */
  unreached(): string[];
  /** What a placeholder of the nearest master came out as. Undefined if the render never reached it. */
  outputOf(placeholder: string): string | undefined;
}

/** Renders a page's markup alone, to see whether and how it works. Throws a TemplateError for any fault in it. */
export function renderPage(definition: PageDefinition, environment: RenderEnvironment): RenderedPage {
  return drive(lifecycle(definition, { ...environment, records: SAMPLE_RECORDS })) as RenderedPage;
}

/** Renders a page for a visitor, with its code. The result is a promise only if some hook returned one, or a record was not in memory. */
export function runPage(
  definition: PageDefinition,
  environment: LiveEnvironment,
): RenderedPage | Promise<RenderedPage> {
  const run = (): RenderedPage | Promise<RenderedPage> =>
    drive(lifecycle(definition, environment, environment));
  const mayHaveCode = definition.pageClass !== undefined || environment.code.isEmpty !== true;
  if (environment.records === undefined || !mayHaveCode) return run();
  const loading = preloadRecords(definition, (bare) =>
    drive(lifecycle(bare, { ...environment, trace: undefined, regions: undefined })),
  );
  return loading === undefined ? run() : loading.then(run);
}

/** What the page has chosen, over what its class has, over the defaults. */
export function optionsOf(definition: PageDefinition, code?: CodeRuntime): PageOptions {
  return {
    ...DEFAULT_PAGE_OPTIONS,
    ...(classOf(definition, code) as typeof Page).options,
    ...definition.options,
  };
}

export function classOf({ pageClass, codeBehind }: PageDefinition, code?: CodeRuntime): ControlClass<Page> {
  return (
    pageClass ??
    (typeof codeBehind === 'string' ? code?.codeBehindClass('page', codeBehind) : undefined) ??
    Page
  );
}

/** Each `yield` waits for the phase's async hooks, and for records that are not in memory, if there are any. */
function* lifecycle(
  definition: PageDefinition,
  environment: RenderEnvironment,
  live?: LiveEnvironment,
): Generator<Pending, RenderedPage, undefined> {
  const context: RenderContext = new RenderContext(
    environment,
    live,
    definition,
    optionsOf(definition, live?.code),
    (name, values) => createComponent(context.page, name, values),
  );
  if (live?.admit !== undefined) yield admit(classOf(definition, live.code), live, context);
  const page = createPage({ context, definition });
  // A page that is not stored is in the site's default locale.
  if (definition.pageClass !== undefined) context.reads.site.add('defaultLocale');
  if (definition.viewData !== undefined) Object.assign(page.data, definition.viewData);
  const run = (phase: RenderPhase, walk: Step): Pending => {
    if (context.redirectUrl !== undefined) return undefined;
    context.phase = phase;
    context.noteDataChange();
    if (phase === 'dataBinding') context.bindingRound++;
    return walk(page[STATE], context)?.then(() => context.settle()) ?? context.settle();
  };
  const bind = (): Pending => run('dataBinding', bindData);
  const unplaced: string[] = [];
  let html = '';
  const write = (): undefined => void (html = writeOutput(context));
  try {
    // The page attaches its content templates, and may then switch its master and theme.
    page[CONTENTS].enter('frameworkInitialize');
    for (const { placeholder, template } of definition.contents) page[CONTENTS].attach(placeholder, template);
    yield callHook(page, 'frameworkInitialize', context);
    page[CONTENTS].enter('preInit');
    yield callHook(page, 'onPreInit', context);
    yield attachInherited(context);
    page[CONTENTS].seal();

    // Nearest first, each master registers its placeholder names, then attaches content for its parent.
    let below: ContentOwner = page;
    for (const layout of mastersOf(page, context)) {
      context.reads.layouts.push(layout);
      if (live?.admit !== undefined && typeof layout.codeBehind === 'string')
        yield admit(live.code.codeBehindClass('layout', layout.codeBehind), live, context);
      const master = createMaster({ context, layout, below });
      master[ATTACH_STORED]();
      yield callHook(master, 'frameworkInitialize', context);
      master[CONTENTS].seal();
      if (context.redirectUrl !== undefined) break;
      unplaced.push(...master[CHECK_BELOW](below === page ? definition.declared : undefined));
      attach(below, master);
      below = master;
    }

    // The root instantiates its placeholders, which cascades down to the page's content.
    yield run('init', initialise);

    // A postback gets its state and values back first, and binds early so that the controls it names exist.
    const isPostBack = context.postBack !== undefined;
    if (isPostBack) yield run('load', restore);
    context.isRestored = isPostBack;
    yield run('load', load);
    if (isPostBack) {
      yield withRecords(context, bind);
      yield run('events', raisePostBackEvents);
    }

    yield run('preRender', preRender);
    context.hasPreRendered = true;
    yield withRecords(context, bind);
    yield run('render', announceRender);
    context.phase = 'output';
    if (context.redirectUrl === undefined) yield withRecords(context, write);
    if (context.showsForm) html = withoutNestedForms(html);
    context.budget.checkBytes(html);
  } catch (error) {
    context.noteError(page[LOCATE](error));
  }
  if (context.budget.isMuchUsed) environment.noteCost?.();
  context.phase = 'unload';
  yield unload(page[STATE], context);
  yield inOrder(context.removed.values(), (control) => unload(control, context));

  if (context.errors.length > 0) throw context.errors[0];
  return describe(html, unplaced, context);
}

function writeOutput(context: RenderContext): string {
  const { page } = context;
  context.regions?.splice(0);
  const knewPage = context.hasAskedPage === true;
  const html = withTheme(page.renderControl(), context);
  // The canonical link in the head depends on a listing further down.
  if (knewPage || !context.hasGuessedPage || context.hasAskedPage !== true) return html;
  forgetOutput(context);
  return writeOutput(context);
}

function admit(
  type: ControlClass<Page | MasterPage>,
  live: LiveEnvironment,
  context: RenderContext,
): Pending {
  const asking = live.admit?.(type);
  if (asking === undefined) return undefined;
  context.dependsOnVisitor = true;
  return context.runCode(() => asking);
}

function createPage(setup: PageSetup): Page {
  const { context, definition } = setup;
  return construct(setup, () => {
    if (definition.pageClass !== undefined) return context.create(definition.pageClass);
    return context.createCodeBehind('page', definition.codeBehind) ?? new Page();
  });
}

function createMaster(setup: MasterSetup): MasterPage {
  return construct(
    setup,
    () => setup.context.createCodeBehind('layout', setup.layout.codeBehind) ?? new MasterPage(),
  );
}

function mastersOf(page: Page, context: RenderContext): MasterSetup['layout'][] {
  if (context.redirectUrl !== undefined) return [];
  if (page.masterName !== null) return masterChain(context.library, page.masterName);
  const [content] = page[CONTENTS].attached.values();
  if (content === undefined) return [];
  throw new LifecycleError(
    `The content for "${content.placeholder}" needs a master. Set masterName at preInit.`,
  );
}

function callHook(
  owner: ContentOwner,
  name: 'frameworkInitialize' | 'onPreInit',
  context: RenderContext,
): Pending {
  const hook = (owner as unknown as Partial<Record<string, () => unknown>>)[name];
  return hook && context.runCode(() => hook.call(owner));
}

function describe(html: string, unplaced: readonly string[], context: RenderContext): RenderedPage {
  const { page, expiresAt, dependsOnVisitor, redirectUrl } = context;
  const wasRendered = (name: string): boolean => {
    const placeholder = page.master.findPlaceholder(name);
    return placeholder instanceof ContentPlaceHolder && placeholder.wasRendered;
  };
  return {
    html,
    unplaced,
    expiresAt,
    reads: context.reads,
    options: context.options,
    dependsOnVisitor,
    namesCode: context.namesCode || context.hasCode,
    response: context.changedResponse,
    redirectUrl,
    refusal: context.postBack?.refusal,
    isOutOfRange: context.hasAskedPage === false,
    outputOf: (name) => page.master.findPlaceholder(name)?.[STATE].keptOutput,
    partialUpdate: () => ({ panels: [...context.forms.panels], states: [...context.forms.states] }),
    unreached: () =>
      Array.from(page[CONTENTS].attached.values(), ({ placeholder }) => placeholder).filter(
        (name) => !wasRendered(name),
      ),
  };
}
