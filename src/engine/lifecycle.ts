/** One render, from its first phase to its last. docs/lifecycle.md describes each. */
import { LifecycleError } from './basics/errors.js';
import { inOrder, type Pending } from './basics/pending.js';
import { withTheme } from './controls/html-head.js';
import { ATTACH, MasterPage, type MasterSetup, PLACEHOLDERS } from './controls/master-page.js';
import { classOf, optionsOf, Page, type PageDefinition, type PageSetup } from './controls/page.js';
import { CONTENTS } from './controls/placeholders.js';
import { construct, type ContentOwner } from './controls/template-control.js';
import type { HelperTable } from './evaluation/host.js';
import type { PageData, Reads, RenderEnvironment } from './evaluation/template-context.js';
import { describeForm, raisePostBackEvents } from './forms/round-trip.js';
import { validate } from './forms/validation.js';
import { templateOf } from './markup.js';
import { type LayoutDefinition, masterChain } from './templates/library.js';
import { contextOf, LOCATE, STATE, type TreeNode } from './tree/control-state.js';
import { withRecords, writePage } from './tree/output.js';
import {
  addChild,
  bindData,
  initialise,
  load,
  preRender,
  raiseRender,
  restore,
  type Step,
  unload,
} from './tree/phases.js';
import { PostBack, postBackOf, type PostRefusal, UpdateParts } from './tree/post-back.js';
import {
  type ControlClass,
  type LiveEnvironment,
  RenderContext,
  type RenderPhase,
} from './tree/render-context.js';
import type { PageResponse } from './tree/visitor.js';

/** What plugs into every render. A feature that keeps state during one does so in a `RenderPlugin`. */
export interface Features {
  readonly helpers: HelperTable;
  /** A copy of the page's data, with any fields that are worked out from the rest. */
  detailsOf(definition: PageDefinition, reads: Reads): PageData;
  /** The last to attach content for the page, after its code has. */
  attachContent(page: Page): Pending;
}

/** Each `yield` waits for the phase's async hooks, and for records that are not in memory, if there are any. */
export function* lifecycle(
  features: Features,
  definition: PageDefinition,
  environment: RenderEnvironment,
  live?: LiveEnvironment,
): Generator<Pending, RenderedPage, undefined> {
  const options = optionsOf(definition, live?.code);
  const context = new RenderContext(environment, live, options, definition.revisionId);
  const postBack = context.submission && context.plugin(PostBack);
  if (live?.admit !== undefined) yield admit(classOf(definition, live.code), context);
  const page = createPage(features, definition, context);
  const run = (phase: RenderPhase, walk: Step): Pending => runPhase(phase, walk, context);
  const bind = (): Pending => run('dataBinding', bindData);
  const unplaced: string[] = [];
  let html = '';
  try {
    // Attach: the page attaches a content template for each placeholder that it fills. It may then switch its master.
    page[CONTENTS].enter('frameworkInitialize');
    for (const { placeholder, template } of definition.contents) page[CONTENTS].attach(placeholder, template);
    yield callHook(page, 'frameworkInitialize', context);
    page[CONTENTS].enter('preInit');
    yield callHook(page, 'onPreInit', context);
    yield features.attachContent(page);
    page[CONTENTS].isClosed = true;

    // Each master becomes the child of what it frames, nearest first and through any depth.
    let below: ContentOwner = page;
    for (const layout of mastersOf(page, context)) {
      context.reads.layouts.push(layout);
      const type = context.codeBehindClass('layout', layout.codeBehind);
      if (type !== undefined && live?.admit !== undefined) yield admit(type, context);

      // Register: its constructor registers the names of its placeholders.
      const setup: MasterSetup = { context, layout, below };
      const master = construct(setup, MasterPage, type);

      // Attach: at frameworkInitialize, a nested master attaches content templates for its own master.
      master[ATTACH]();
      yield callHook(master, 'frameworkInitialize', context);
      master[CONTENTS].isClosed = true;
      if (context.redirectUrl !== undefined) break;
      unplaced.push(...master[PLACEHOLDERS].checkAttached(below === page ? definition.declared : undefined));
      addChild(below[STATE], master[STATE]);
      below = master;
    }

    // Instantiate: at init each placeholder builds what was attached for it, from the root down to the page's content.
    yield run('init', initialise);

    // A postback gets its state and values back first, and binds early so that the controls it names exist.
    if (postBack !== undefined) yield run('load', restore);
    context.isRestored = postBack !== undefined;
    yield run('load', load);
    if (postBack !== undefined) {
      yield withRecords(context, bind);
      yield run('events', () => raisePostBackEvents(postBack, context));
    }

    yield run('preRender', preRender);
    context.hasPreRendered = true;
    yield withRecords(context, bind);
    yield run('render', raiseRender);
    context.phase = 'output';
    if (context.redirectUrl === undefined)
      yield withRecords(context, () => void (html = withTheme(writePage(context), context)));
    context.budget.checkBytes(html);
  } catch (error) {
    context.noteError(page[LOCATE](error));
  }
  if (context.budget.isMuchUsed) environment.noteCost?.();
  context.phase = 'unload';
  yield unload(page[STATE], context);
  yield inOrder(context.removed.values(), (control) => unload(control, context));

  if (context.errors.length > 0) throw context.errors[0];
  return describe(page, html, unplaced);
}

function createPage(features: Features, definition: PageDefinition, context: RenderContext): Page {
  const { pageClass, codeBehind, viewData } = definition;
  const services = { helpers: features.helpers, templateOf, validate, describeForm };
  const details = features.detailsOf(definition, context.reads);
  const setup: PageSetup = { context, definition, details, services };
  const page = construct(setup, Page, pageClass ?? context.codeBehindClass('page', codeBehind));
  if (viewData !== undefined) Object.assign(page.data, viewData);
  return page;
}

function mastersOf(page: Page, context: RenderContext): LayoutDefinition[] {
  if (context.redirectUrl !== undefined) return [];
  if (page.masterName !== null) return masterChain(context.library, page.masterName);
  const [content] = page[CONTENTS].attached.values();
  if (content === undefined) return [];
  throw new LifecycleError(`The content for "${content.name}" needs a master. Set masterName at preInit.`);
}

function callHook(
  owner: ContentOwner,
  name: 'frameworkInitialize' | 'onPreInit',
  context: RenderContext,
): Pending {
  const hook = (owner as unknown as Partial<Record<string, () => unknown>>)[name];
  return hook && context.runCode(() => hook.call(owner));
}

function runPhase(phase: RenderPhase, walk: Step, context: RenderContext): Pending {
  if (context.redirectUrl !== undefined) return undefined;
  context.phase = phase;
  context.noteDataChange();
  if (phase === 'dataBinding') context.bindingRound++;
  return walk(context.page[STATE], context)?.then(() => context.settle()) ?? context.settle();
}

/** Lets the application's guards refuse the visitor before a page or a master of that class is made. */
function admit(type: ControlClass<TreeNode>, context: RenderContext): Pending {
  const asking = context.live?.admit?.(type);
  if (asking === undefined) return undefined;
  context.dependsOnVisitor = true;
  return context.runCode(() => asking);
}

type Findings = 'expiresAt' | 'reads' | 'options' | 'dependsOnVisitor' | 'redirectUrl' | 'isOutOfRange';

export interface RenderedPage extends Readonly<Pick<RenderContext, Findings>> {
  readonly html: string;
  /** Whether the page, or anything on it, has code. */
  readonly namesCode: boolean;
  /** Undefined if no code has touched it. */
  readonly response: Omit<PageResponse, 'redirect'> | undefined;
  /** On a postback whose events were withheld. */
  readonly refusal: PostRefusal | undefined;
  /** The declared placeholders that code filled and the master lacks. */
  readonly unplaced: readonly string[];
  partialUpdate(): UpdateParts;
  /** The placeholders that the page filled and the render never reached, as in a default that was replaced. */
  unreached(): string[];
  /** What a placeholder of the nearest master came out as. Undefined if the render never reached it. */
  outputOf(placeholder: string): string | undefined;
}

function describe(page: Page, html: string, unplaced: readonly string[]): RenderedPage {
  const context = contextOf(page);
  const outputOf = (name: string): string | undefined =>
    page.master.findPlaceholder(name)?.[STATE].keptOutput;
  return {
    html,
    unplaced,
    expiresAt: context.expiresAt,
    reads: context.reads,
    options: context.options,
    dependsOnVisitor: context.dependsOnVisitor,
    namesCode: context.namesCode || context.hasCode,
    response: context.changedResponse,
    redirectUrl: context.redirectUrl,
    refusal: postBackOf(page)?.refusal,
    isOutOfRange: context.isOutOfRange,
    outputOf,
    partialUpdate: () => context.plugin(UpdateParts),
    unreached: () =>
      Array.from(page[CONTENTS].attached.values(), ({ name }) => name).filter(
        (name) => outputOf(name) === undefined,
      ),
  };
}
