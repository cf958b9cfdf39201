import type { PageData, PageDefinition } from '../templates/library.js';
import { Fault, LifecycleError, outsideSource, TemplateError } from '../basics/errors.js';
import { HtmlForm } from './html-form.js';
import { validate } from '../forms/validator.js';
import { HtmlHead } from './html-head.js';
import { languageOf } from '../site/locales.js';
import { listNames } from '../basics/names.js';
import type { PageOptions } from '../basics/page-options.js';
import type { PropertyValues } from '../basics/properties.js';
import type { RenderContext } from '../tree/render-context.js';
import { ContentOwner, CONTENTS, Contents } from './content-owner.js';
import type { Control, Hook } from './control.js';
import { ADMIT, BUILD, LOCATE, STATE } from '../tree/control-state.js';
import { MasterPage } from './master-page.js';
import { descendantsOf } from './search.js';
import { currentSetup } from './template-control.js';
import { contextOf } from './tree.js';
import { createComponent, type UserControl } from './user-control.js';

export interface PageSetup {
  readonly context: RenderContext;
  readonly definition: PageDefinition;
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
  readonly #details: { -readonly [Field in keyof PageData]: PageData[Field] } & { direction: string };
  #masterName: string | null;

  constructor() {
    super();
    const { context, definition } = currentSetup() as PageSetup;
    context.page = this;
    this[STATE].holdsPageContent = true;
    this.data = {};
    this.#details = { ...definition.data, direction: languageOf(definition.data.locale).direction };
    this.#masterName = definition.layout;
    const globals = { page: this.#details, site: context.site, data: this.data };
    const scope = { page: this, owner: this, globals, refresh: () => void (globals.data = this.data) };
    this[CONTENTS] = new Contents('page', 'page', scope, context);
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
    this[CONTENTS].checkUnsealed('The master cannot be switched');
    if (name !== null && this[STATE].children.length > 0) throw new LifecycleError(OUTSIDE_CONTENT);
    this.#masterName = name;
  }

  /** One of the site's themes. It can be switched until the end of preInit. */
  get theme(): string | null {
    return contextOf(this).theme;
  }

  set theme(name: string | null) {
    this[CONTENTS].checkUnsealed('The theme cannot be switched');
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
    return this.#all().find((control) => control instanceof HtmlHead);
  }

  /** The first server form, if the document has one. */
  get form(): HtmlForm | undefined {
    return this.#all().find((control) => control instanceof HtmlForm);
  }

  /** True only once the validators have run in this postback, and all passed. */
  get isValid(): boolean {
    return contextOf(this).postBack?.isValid ?? false;
  }

  /** For a visitor who may see every page: from here on, menus, listings and search leave none out. */
  includeGuardedPages(): void {
    const context = contextOf(this);
    context.dependsOnVisitor = true;
    context.environment.records?.includeGuardedPages?.();
  }

  /** Runs the validators of a group, as a click does by itself. */
  validate(group = ''): Promise<boolean> {
    return validate(contextOf(this), group);
  }

  override get controls(): readonly Control[] {
    this.#checkBuilt();
    return super.controls;
  }

  override findControl(id: string): Control | undefined {
    this.#checkBuilt();
    return super.findControl(id);
  }

  /** Makes one of the site's components, to be added to a container. */
  loadComponent(name: string, properties: PropertyValues = {}): UserControl {
    try {
      return createComponent(this, name, () => properties);
    } catch (error) {
      throw this[LOCATE](error);
    }
  }

  /** The last chance to switch the master or the theme, or to attach content. A master's controls do not exist yet. */
  protected onPreInit?(): Hook;

  override [ADMIT](): void {
    if (this.#masterName !== null) throw new LifecycleError(OUTSIDE_CONTENT);
  }

  override [BUILD](): void {
    this.#checkBuilt();
    super[BUILD]();
  }

  /** A fault that no template claimed belongs to the page. */
  override [LOCATE](error: unknown): unknown {
    return error instanceof Fault
      ? new TemplateError(error, outsideSource(`page "${this.#details.path}"`))
      : error;
  }

  #all(): Control[] {
    this.#checkBuilt();
    return descendantsOf(this);
  }

  #checkBuilt(): void {
    if (this.#masterName !== null) contextOf(this).requireControls();
  }
}
