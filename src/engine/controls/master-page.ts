import type { LayoutDefinition } from '../templates/library.js';
import { type Fault, LifecycleError } from '../basics/errors.js';
import { LIMITS } from '../basics/limits.js';
import { unknownPlaceholder } from '../master-chain.js';
import { checkPlaceholderName, foldCase, type Name, numberedName, toName } from '../basics/names.js';
import type { RenderContext } from '../tree/render-context.js';
import type { CompiledLayout } from '../compile.js';
import { ContentOwner, CONTENTS, Contents } from './content-owner.js';
import { ContentPlaceHolder, FILL } from './placeholders.js';
import type { Control } from './control.js';
import { ADMIT, BUILD, STATE } from '../tree/control-state.js';
import { MarkupTemplate } from '../markup.js';
import { descendantsOf } from './search.js';
import { currentSetup } from './template-control.js';
import { contextOf } from './tree.js';

export const ATTACH_STORED = Symbol('attachStored');
export const CHECK_BELOW = Symbol('checkBelow');

export interface MasterSetup {
  readonly context: RenderContext;
  readonly layout: LayoutDefinition;
  readonly below: ContentOwner;
}

/** One layout of a page's chain, as a child of the page or master that it frames. Extend it for a layout's code-behind. */
export class MasterPage extends ContentOwner {
  readonly data: Record<string, unknown>;
  readonly [CONTENTS]: Contents;
  readonly #layout: LayoutDefinition;
  readonly #below: ContentOwner;
  /** What its markup reads as `layout`. */
  readonly #details: { readonly name: string; placeholderCount: number };
  /** Every registered key, with its control once that has been built. */
  readonly #placeholders = new Map<string, ContentPlaceHolder | undefined>();
  #fromCode: Name[] | undefined;
  #compiled: CompiledLayout | undefined;

  /** Registers the names in the layout's stored metadata. */
  constructor() {
    super();
    const { context, layout, below } = currentSetup() as MasterSetup;
    const { name, placeholderCount } = layout;
    const { page, globals: outer } = below[CONTENTS].scope;
    this.#layout = layout;
    this.#below = below;
    this.#details = { name, placeholderCount };
    this.data = below.data;
    this[STATE].autoId = name;
    const globals = { page: outer.page, site: outer.site, data: this.data, layout: this.#details };
    const scope = {
      page,
      owner: this,
      master: this,
      globals,
      refresh: () => void (globals.data = this.data),
    };
    this[CONTENTS] = new Contents('layout', name, scope, context);
    context.budget.step(layout.placeholders.length);
    for (const placeholder of layout.placeholders) this.#register(placeholder);
  }

  get layoutName(): string {
    return this.#layout.name;
  }

  /** How many numbered placeholders `{{placeholders}}` shows. Code may change it until frameworkInitialize ends. */
  get placeholderCount(): number {
    return this.#details.placeholderCount;
  }

  set placeholderCount(count: number) {
    this[CONTENTS].checkUnsealed('The placeholder count cannot be changed');
    if (!Number.isInteger(count) || count < 0 || count > LIMITS.placeholders)
      throw new RangeError(
        `A placeholder count is a whole number from 0 to ${LIMITS.placeholders}, not ${count}.`,
      );
    for (let number = 1; number <= count; number++) this.registerPlaceholder(numberedName(number).name);
    this.#details.placeholderCount = count;
  }

  /** The master that frames this one. Undefined for the root. */
  get master(): MasterPage | undefined {
    return this.controls.find((control) => control instanceof MasterPage);
  }

  override get controls(): readonly Control[] {
    contextOf(this).requireControls();
    return super.controls;
  }

  override findControl(id: string): Control | undefined {
    contextOf(this).requireControls();
    return super.findControl(id);
  }

  /** Declares a placeholder beyond the stored ones. `createPlaceholder` then gives it its place. */
  registerPlaceholder(name: string): void {
    this[CONTENTS].checkUnsealed(`The placeholder "${name}" cannot be registered`);
    checkPlaceholderName(name);
    if (this.#placeholders.has(foldCase(name))) return;
    (this.#fromCode ??= []).push(toName(name));
    this.#register(toName(name));
  }

  /** The control for a registered placeholder, to be added to a container. */
  createPlaceholder(name: string): Control {
    return new ContentPlaceHolder(toName(name), undefined, this[CONTENTS].scope);
  }

  /** Undefined for a placeholder that stands in a default which was not built. */
  findPlaceholder(name: string): Control | undefined {
    contextOf(this).requireControls();
    const key = foldCase(name);
    // Before init has ended, the walk builds what has not been built yet.
    if (this.#placeholders.get(key) === undefined && contextOf(this).phase === 'init') descendantsOf(this);
    return this.#placeholders.get(key);
  }

  /** A nested master attaches its content blocks for its parent. */
  [ATTACH_STORED](): void {
    this[CONTENTS].enter('frameworkInitialize');
    this.#compiled = contextOf(this).budget.untimed(() => this.#layout.compiled());
    for (const { placeholder, markup } of this.#compiled.contents)
      this[CONTENTS].attach(placeholder.name, new MarkupTemplate(markup));
  }

  /** All that was attached for it must have a registered name. Returns those of `excused` that have none. */
  [CHECK_BELOW](excused: readonly string[] = []): string[] {
    const unplaced = [];
    for (const { key, placeholder } of this.#below[CONTENTS].attached.values()) {
      if (this.#placeholders.has(key)) continue;
      if (excused.some((name) => foldCase(name) === key)) {
        unplaced.push(placeholder);
        continue;
      }
      const below = this.#below instanceof MasterPage ? this.#below.#compiled : undefined;
      const content = below?.contents.find((block) => block.placeholder.key === key);
      const fault = this.#unknown(placeholder);
      throw content === undefined ? fault : content.markup.source.locate(fault, content.at);
    }
    return unplaced;
  }

  /** Instantiates what was attached for the placeholder, and says whose it was. Undefined if nothing was. */
  [FILL](placeholder: ContentPlaceHolder): Contents['ownerType'] | undefined {
    const { key, name } = placeholder.name;
    if (!this.#placeholders.has(key)) throw this.#unknown(name);
    if (this.#placeholders.get(key) !== undefined)
      throw new LifecycleError(`The placeholder "${name}" already has its place.`);
    this.#placeholders.set(key, placeholder);
    const below = this.#below[CONTENTS];
    const content = below.attached.get(key);
    const filledBy = content === undefined ? null : below.ownerName;
    this[CONTENTS].record('init', { action: 'instantiate', placeholder: name, filledBy });
    content?.template.instantiateIn(placeholder, below.scope);
    return content && below.ownerType;
  }

  /** Only the root has markup of its own. A nested master's one child is its parent master. */
  override [BUILD](): void {
    contextOf(this).requireControls();
    if (this.#compiled !== undefined)
      new MarkupTemplate(this.#compiled.markup).instantiateIn(this, this[CONTENTS].scope);
    super[BUILD]();
  }

  override [ADMIT](): void {
    throw new LifecycleError(
      'A control added to a master would stand outside its document. Attach content with addContentTemplate at ' +
        'frameworkInitialize, or add the control to one of its server elements at init or later.',
    );
  }

  #register({ key, name }: Name): void {
    this.#placeholders.set(key, undefined);
    this[CONTENTS].record(undefined, { action: 'register', placeholder: name });
  }

  #unknown(name: string): Fault {
    const placeholders = [...this.#layout.placeholders, ...(this.#fromCode ?? [])];
    return unknownPlaceholder({ name: this.#layout.name, placeholders }, name);
  }
}
