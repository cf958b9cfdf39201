import { LifecycleError } from '../basics/errors.js';
import { LIMITS } from '../basics/limits.js';
import { checkPlaceholderName, numberedName, toName } from '../basics/names.js';
import type { Fragment } from '../templates/fragment.js';
import type { LayoutDefinition } from '../templates/library.js';
import { ADMIT, BUILD, contextOf, STATE } from '../tree/control-state.js';
import type { RenderContext } from '../tree/render-context.js';
import type { Control } from './control.js';
import { ContentPlaceHolder, CONTENTS, Contents, Placeholders } from './placeholders.js';
import { ContentOwner, currentSetup, SERVICES } from './template-control.js';

export const ATTACH = Symbol('attach');
export const PLACEHOLDERS = Symbol('placeholders');

export interface MasterSetup {
  readonly context: RenderContext;
  readonly layout: LayoutDefinition;
  /** The page or master that it frames. */
  readonly below: ContentOwner;
}

/** One layout of a page's chain, as a child of the page or master that it frames. Extend it for a layout's code-behind. */
export class MasterPage extends ContentOwner {
  readonly data: Record<string, unknown>;
  readonly [CONTENTS]: Contents;
  readonly [PLACEHOLDERS]: Placeholders;
  readonly #layout: LayoutDefinition;
  #markup: Fragment | undefined;

  /** Step 1, register: the master declares the names of its placeholders, from the layout's stored metadata. */
  constructor() {
    super();
    const { context, layout, below } = currentSetup() as MasterSetup;
    const { name, placeholderCount } = layout;
    const { page, globals: outer } = below[CONTENTS].scope;
    this.#layout = layout;
    this.data = below.data;
    this[STATE].autoId = name;
    this[STATE].needsMasters = true;
    const details = { name, placeholderCount };
    const globals = { page: outer.page, site: outer.site, data: this.data, layout: details };
    const placeholders = (this[PLACEHOLDERS] = new Placeholders(this, details, below[CONTENTS]));
    this[CONTENTS] = new Contents('layout', name, { page, owner: this, placeholders, globals }, context);

    context.budget.step(layout.placeholders.length);
    for (const placeholder of layout.placeholders) placeholders.register(placeholder);
  }

  /** Declares a placeholder beyond the stored ones. `createPlaceholder` then gives it its place. */
  registerPlaceholder(name: string): void {
    this[CONTENTS].checkOpen(`The placeholder "${name}" cannot be registered`);
    checkPlaceholderName(name);
    this[PLACEHOLDERS].ensure(toName(name));
  }

  /** How many numbered placeholders `{{placeholders}}` shows. Code may change it until frameworkInitialize ends. */
  get placeholderCount(): number {
    return this[PLACEHOLDERS].details.placeholderCount;
  }

  set placeholderCount(count: number) {
    this[CONTENTS].checkOpen('The placeholder count cannot be changed');
    if (!Number.isInteger(count) || count < 0 || count > LIMITS.placeholders)
      throw new RangeError(
        `A placeholder count is a whole number from 0 to ${LIMITS.placeholders}, not ${count}.`,
      );
    for (let number = 1; number <= count; number++) this[PLACEHOLDERS].ensure(numberedName(number));
    this[PLACEHOLDERS].details.placeholderCount = count;
  }

  /** Step 2, attach: at frameworkInitialize, a nested master attaches a content template for each of its content blocks. */
  [ATTACH](): void {
    const contents = this[CONTENTS];
    const services = contents.scope.page[SERVICES];
    contents.enter('frameworkInitialize');
    const compiled = contextOf(this).budget.untimed(() => this.#layout.compiled());
    this.#markup = compiled.markup;
    for (const block of compiled.contents)
      contents.attach(block.placeholder.name, services.templateOf(block.markup), block);
  }

  /**
   * Step 3, instantiate: at init the root master builds its markup, and each placeholder in that builds the template
   * that was attached for it. A nested master's placeholders stand in such templates, so this goes on to any depth.
   */
  override [BUILD](): void {
    const { scope } = this[CONTENTS];
    if (this.#markup !== undefined) scope.page[SERVICES].templateOf(this.#markup).instantiateIn(this, scope);
    super[BUILD]();
  }

  /** The control for a registered placeholder, to be added to a container. */
  createPlaceholder(name: string): Control {
    return new ContentPlaceHolder(toName(name), undefined, this[CONTENTS].scope);
  }

  /** Undefined for a placeholder that stands in a default which was not built. */
  findPlaceholder(name: string): Control | undefined {
    return this[PLACEHOLDERS].find(name);
  }

  get layoutName(): string {
    return this.#layout.name;
  }

  /** The master that frames this one. Undefined for the root. */
  get master(): MasterPage | undefined {
    return this.controls.find((control) => control instanceof MasterPage);
  }

  override [ADMIT](): void {
    throw new LifecycleError(
      'A control added to a master would stand outside its document. Attach content with addContentTemplate at ' +
        'frameworkInitialize, or add the control to one of its server elements at init or later.',
    );
  }
}
