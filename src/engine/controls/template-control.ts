import { LifecycleError } from '../basics/errors.js';
import type { RenderContext } from '../tree/render-context.js';
import type { PageRequest, PageResponse, Session } from '../tree/visitor.js';
import { Control } from './control.js';
import { STATE } from '../tree/control-state.js';
import { contextOf } from './tree.js';

let setupUnderWay: { readonly context: RenderContext } | undefined;

/**
 * Hands `setup` to the framework's constructors while `create` runs. That leaves a code-behind's own
 * constructor free for its dependencies, and lets it use the page from its first line.
 */
export function construct<Made>(setup: { readonly context: RenderContext }, create: () => Made): Made {
  const outer = setupUnderWay;
  setupUnderWay = setup;
  try {
    return create();
  } finally {
    setupUnderWay = outer;
  }
}

/** What `construct` was given. Each kind of constructor knows what its setup holds. */
export function currentSetup(): { readonly context: RenderContext } {
  if (setupUnderWay !== undefined) return setupUnderWay;
  throw new LifecycleError(
    'Pages, masters and components are made by the server. Register the class instead.',
  );
}

/** What can have markup and code-behind: a page, a master or a component. */
export abstract class TemplateControl extends Control {
  /** What its markup reads as `data`. A page and its masters share theirs, unless one replaces it. */
  abstract readonly data: Record<string, unknown>;

  constructor() {
    super();
    this[STATE].context = currentSetup().context;
  }

  /** Whether the visitor has sent this page's form. */
  get isPostBack(): boolean {
    return contextOf(this).postBack !== undefined;
  }

  /** Reading this, or the session, keeps the page out of every cache. */
  get request(): PageRequest {
    return contextOf(this).useVisitor().request;
  }

  get session(): Session {
    return contextOf(this).useVisitor().session;
  }

  get response(): PageResponse {
    return contextOf(this).response;
  }
}
