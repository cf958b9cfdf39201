import { Fault, LifecycleError, outsideSource, TemplateError } from '../basics/errors.js';
import { listNames } from '../basics/names.js';
import { DEFAULT_PAGE_OPTIONS, type PageOptions } from '../basics/page-options.js';
import type { PropertyValues } from '../basics/properties.js';
import type { PageData } from '../evaluation/template-context.js';
import { ADMIT, contextOf, LOCATE, STATE } from '../tree/control-state.js';
import { descendantsOf } from '../tree/find-control.js';
import { postBackOf } from '../tree/post-back.js';
import type { CodeRuntime, ControlClass, RenderContext } from '../tree/render-context.js';
import type { Hook } from './control.js';
import { HtmlForm } from './html-form.js';
import { HtmlHead } from './html-head.js';
import { MasterPage } from './master-page.js';
import { CONTENTS, Contents, type Template } from './placeholders.js';
import { ContentOwner, currentSetup, type PageServices, SERVICES } from './template-control.js';
import { loadComponent, type UserControl } from './user-control.js';

export interface PageDefinition {
  readonly revisionId?: string;
  readonly data: PageData;
  /** Null for a page that code builds whole. */
  readonly layout: string | null;
  readonly codeBehind?: string | null;
  /** In place of a code-behind's name, for a page that is not stored. */
  readonly pageClass?: ControlClass<Page> | undefined;
  /** Placeholders that code has declared it fills. If one has gone, its content is left out rather than failing the page. */
  readonly declared?: readonly string[] | undefined;
  /** What `data` starts with. */
  readonly viewData?: Readonly<Record<string, unknown>> | undefined;
  readonly options?: Partial<PageOptions>;
  readonly contents: readonly { readonly placeholder: string; readonly template: Template }[];
}

export interface PageSetup {
  readonly context: RenderContext;
  readonly definition: PageDefinition;
  /** What markup reads as `page`. It is the render's own, so code may change it. */
  readonly details: { -readonly [Field in keyof PageData]: PageData[Field] };
  readonly services: PageServices;
}

const OUTSIDE_CONTENT =
  'A page with a master shows only what is in its placeholders. Attach content with addContentTemplate at ' +
  'frameworkInitialize or preInit, or add the control to a placeholder at init or later.';

/** The root of the control tree. Extend it for a page's code-behind, or for a page made of code alone. */
export class Page extends ContentOwner {
  /** For pages of this class. What a stored page has chosen comes first. */
  static readonly options: Partial<PageOptions> = {};

  readonly data: Record<string, unknown>;
  readonly [CONTENTS]: Contents;
  readonly [SERVICES]: PageServices;
  readonly #details: PageSetup['details'];
  #masterName: string | null;

  constructor() {
    super();
    const { context, definition, details, services } = currentSetup() as PageSetup;
    context.page = this;
    this[STATE].holdsPageContent = true;
    this.data = {};
    this.#details = details;
    this[SERVICES] = services;
    this.#masterName = definition.layout;
    this[STATE].needsMasters = definition.layout !== null;
    const globals = { page: this.#details, site: context.site, data: this.data };
    this[CONTENTS] = new Contents('page', 'page', { page: this, owner: this, globals }, context);
  }

  get title(): string {
    return this.#details.title;
  }

  set title(title: string) {
    this.#details.title = title;
  }

  get description(): string {
    return this.#details.description;
  }

  set description(description: string) {
    this.#details.description = description;
  }

  /** The layout's name, which can be switched until the end of preInit. Null for a page that has none. */
  get masterName(): string | null {
    return this.#masterName;
  }

  set masterName(name: string | null) {
    this[CONTENTS].checkOpen('The master cannot be switched');
    if (name !== null && this[STATE].children.length > 0) throw new LifecycleError(OUTSIDE_CONTENT);
    this.#masterName = name;
    this[STATE].needsMasters = name !== null;
  }

  /** One of the site's themes. It can be switched until the end of preInit. */
  get theme(): string | null {
    return contextOf(this).theme;
  }

  set theme(name: string | null) {
    this[CONTENTS].checkOpen('The theme cannot be switched');
    const context = contextOf(this);
    context.reads.site.add('themes');
    const known = Object.keys(context.site.themes ?? {});
    if (name !== null && !known.includes(name)) {
      const has = known.length > 0 ? listNames(known) : 'none';
      throw new LifecycleError(`The site has no theme "${name.slice(0, 100)}". It has ${has}.`);
    }
    context.theme = name;
  }

  /** The nearest master. */
  get master(): MasterPage {
    const [master] = this.controls;
    if (master instanceof MasterPage) return master;
    throw new LifecycleError('This page has no master. Set masterName at preInit.');
  }

  /** The server head, if the document has one. */
  get header(): HtmlHead | undefined {
    return descendantsOf(this).find((control) => control instanceof HtmlHead);
  }

  /** The first server form, if the document has one. */
  get form(): HtmlForm | undefined {
    return descendantsOf(this).find((control) => control instanceof HtmlForm);
  }

  /** True only once the validators have run in this postback, and all passed. */
  get isValid(): boolean {
    return postBackOf(this)?.isValid ?? false;
  }

  /** For a visitor who may see every page: from here on, what markup looks up leaves none out. */
  includeGuardedPages(): void {
    const context = contextOf(this);
    context.dependsOnVisitor = true;
    context.environment.records?.includeGuardedPages?.();
  }

  /** Runs the validators of a group, as a click does by itself. */
  validate(group = ''): Promise<boolean> {
    return this[SERVICES].validate(contextOf(this), group);
  }

  /** Makes one of the site's components, to be added to a container. */
  loadComponent(name: string, properties: PropertyValues = {}): UserControl {
    return loadComponent(this, name, () => properties);
  }

  /** The last chance to switch the master or the theme, or to attach content. A master's controls do not exist yet. */
  protected onPreInit?(): Hook;

  override [ADMIT](): void {
    if (this.#masterName !== null) throw new LifecycleError(OUTSIDE_CONTENT);
  }

  /** A fault that no template claimed belongs to the page. */
  override [LOCATE](error: unknown): unknown {
    return error instanceof Fault
      ? new TemplateError(error, outsideSource(`page "${this.#details.path}"`))
      : error;
  }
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
  const named = typeof codeBehind === 'string' ? code?.codeBehindClass('page', codeBehind) : undefined;
  return pageClass ?? (named as ControlClass<Page> | undefined) ?? Page;
}
