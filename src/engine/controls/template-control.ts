import { LifecycleError } from '../basics/errors.js';
import { refuseAsync } from '../basics/pending.js';
import { checkHandler } from '../basics/registered-code.js';
import type { HelperTable } from '../evaluation/host.js';
import type { Fragment } from '../templates/fragment.js';
import { BUILD, contextOf, type ControlPhase, ENTER, LOCATE, STATE } from '../tree/control-state.js';
import type { ControlClass, RenderContext } from '../tree/render-context.js';
import type { FormState, PageRequest, PageResponse, Session } from '../tree/visitor.js';
import { Control, type Hook } from './control.js';
import type { HtmlControl } from './html-control.js';
import { CONTENTS, type Contents, type Template } from './placeholders.js';

interface Setup {
  readonly context: RenderContext;
}

let setupUnderWay: Setup | undefined;

/**
 * Makes the application's class if there is one, and otherwise the plain one. The framework's constructors fetch
 * `setup`, which leaves a code-behind's own constructor free for its dependencies, and lets it use the page at once.
 */
export function construct<Made>(setup: Setup, Plain: new () => Made, type?: ControlClass<unknown>): Made {
  const outer = setupUnderWay;
  setupUnderWay = setup;
  try {
    return type === undefined ? new Plain() : (setup.context.create(type) as Made);
  } finally {
    setupUnderWay = outer;
  }
}

/** What `construct` was given. Each kind of constructor knows what its setup holds. */
export function currentSetup(): Setup {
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
    return contextOf(this).submission !== undefined;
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

/** Fills a placeholder when its master instantiates it, at init. */
type ContentTemplate = (placeholder: Control) => unknown;

/** What a page and a master have in common: they attach content for the master above them. */
export abstract class ContentOwner extends TemplateControl {
  abstract readonly [CONTENTS]: Contents;

  constructor() {
    super();
    this[STATE].role = 'owner';
  }

  /** Attaches content for one placeholder of the direct master. It follows any stored content for the same one. */
  addContentTemplate(placeholder: string, template: ContentTemplate): void {
    this[CONTENTS].append(placeholder, (container) => {
      refuseAsync(template(container), 'A content template');
    });
  }

  /** The first hook, and the place to attach content. What is stored has been attached already. */
  protected frameworkInitialize?(): Hook;

  override [ENTER](phase: ControlPhase): void {
    if (phase !== 'dataBinding') this[CONTENTS].enter(phase);
  }
}

const OVERRIDES =
  /^(?:constructor|frameworkInitialize|createChildControls|renderChildren|render|renderControl|on(?:PreInit|Init|Load|PreRender|DataBinding|Render|Unload))$/;

const namesByPrototype = new WeakMap<object, readonly string[]>();

/** Every method that the class and its own ancestors add, apart from hooks. */
export function handlerNamesOf(prototype: object): readonly string[] {
  let names = namesByPrototype.get(prototype);
  if (names !== undefined) return names;
  const own = Object.entries(Object.getOwnPropertyDescriptors(prototype)).flatMap(([name, { value }]) =>
    typeof value === 'function' && !OVERRIDES.test(name) ? name : [],
  );
  // Only the framework's own classes can define these methods, since their keys are not exported.
  const isFramework = Object.hasOwn(prototype, BUILD) || Object.hasOwn(prototype, LOCATE);
  names = isFramework
    ? []
    : [...new Set([...own, ...handlerNamesOf(Object.getPrototypeOf(prototype) as object)])];
  namesByPrototype.set(prototype, names);
  return names;
}

export function findHandler(owner: object, name: string): (...args: unknown[]) => unknown {
  checkHandler(handlerNamesOf(Object.getPrototypeOf(owner) as object), name);
  return (owner as Record<string, (...args: unknown[]) => unknown>)[name]?.bind(owner) ?? (() => undefined);
}

export const SERVICES = Symbol('services');

/** What the controls of this folder need from the layers that are built on them. The lifecycle gives it to the page. */
export interface PageServices {
  readonly helpers: HelperTable;
  /** The template that builds the controls of compiled markup. */
  templateOf(markup: Fragment): Template;
  /** Runs the validators of a group. True if they all pass. */
  validate(context: RenderContext, group: string): Promise<boolean>;
  /** The state that a server form with this HTML must carry, and any hidden button that must come first in it. */
  describeForm(
    form: HtmlControl,
    html: string,
  ): { readonly state: FormState; readonly defaultButton: string };
}
