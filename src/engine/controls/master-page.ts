import type { LayoutDefinition } from '../definitions.js';
import type { Fault } from '../errors.js';
import { unknownPlaceholder } from '../master-chain.js';
import { foldCase } from '../names.js';
import type { CompiledLayout } from '../templates/compile.js';
import { ContentOwner } from './content-owner.js';
import type { ContentPlaceHolder } from './content-placeholder.js';
import { MarkupTemplate } from './markup-control.js';
import type { Scope } from './template.js';

/** One layout of a page's chain, for one render. It is a child control of the page or master that it frames. */
export class MasterPage extends ContentOwner {
  readonly scope: Scope;
  protected readonly attachingPhases = "the master's frameworkInitialize";
  /** Every registered key, with its control once that has been built. */
  readonly #placeholders = new Map<string, ContentPlaceHolder | undefined>();
  #compiled: CompiledLayout | undefined;

  /** Registers the names in the layout's stored metadata, and checks what `below` attached against them. */
  constructor(
    private readonly layout: LayoutDefinition,
    private readonly below: ContentOwner,
  ) {
    super('layout', layout.name, below.context);
    const { page, globals } = below.scope;
    const { name, placeholderCount } = layout;
    this.scope = {
      page,
      master: this,
      globals: { page: globals.page, site: globals.site, layout: { name, placeholderCount } },
    };

    this.context.budget.step(layout.placeholders.length);
    for (const placeholder of layout.placeholders) {
      this.#placeholders.set(placeholder.key, undefined);
      this.record('constructor', { action: 'register', placeholder: placeholder.name });
    }
    for (const [key, { placeholder }] of below.attachedContent) {
      if (!this.#placeholders.has(key))
        throw below.locateContent(unknownPlaceholder(layout, placeholder), key);
    }
  }

  get placeholderCount(): number {
    return this.layout.placeholderCount;
  }

  /** What stands directly below it. */
  get contentOwnerType(): ContentOwner['ownerType'] {
    return this.below.ownerType;
  }

  /** A nested master attaches its content blocks for its parent. */
  frameworkInitialize(): void {
    this.enterPhase('frameworkInitialize');
    this.#compiled = this.context.budget.untimed(() => this.layout.compiled());
    for (const { placeholder, markup } of this.#compiled.contents) {
      this.addContentTemplate(placeholder.name, new MarkupTemplate(markup));
    }
  }

  /** Undefined before init, and for a placeholder that stands in a default which was not built. */
  findPlaceHolder(name: string): ContentPlaceHolder | undefined {
    return this.#placeholders.get(foldCase(name));
  }

  /** Instantiates what was attached for the placeholder. False if nothing was, and it must show its default. */
  instantiateContent(placeholder: ContentPlaceHolder): boolean {
    const { key, name } = placeholder.name;
    if (!this.#placeholders.has(key)) throw unknownPlaceholder(this.layout, name);
    this.#placeholders.set(key, placeholder);
    const content = this.below.attachedContent.get(key);
    const filledBy = content === undefined ? null : this.below.ownerName;
    this.record('init', { action: 'instantiate', placeholder: name, filledBy });
    content?.template.instantiateIn(placeholder, this.below.scope);
    return content !== undefined;
  }

  override locateContent(fault: Fault, key: string): unknown {
    const content = this.#compiled?.contents.find(({ placeholder }) => placeholder.key === key);
    return content === undefined ? fault : content.markup.source.locate(fault, content.at);
  }

  /** Only the root has markup of its own. A nested master's one child is its parent master. */
  protected override createChildControls(): void {
    if (this.#compiled !== undefined)
      new MarkupTemplate(this.#compiled.markup).instantiateIn(this, this.scope);
  }
}
