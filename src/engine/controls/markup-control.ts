import type { TemplateHost } from '../helpers/host.js';
import { numberedName } from '../names.js';
import type { PropertyValues } from '../properties.js';
import { markRegion, withoutMarks } from '../regions.js';
import type { Fragment, Slot } from '../templates/fragment.js';
import type { Source } from '../templates/source.js';
import { ComponentControl } from './component-control.js';
import { ContentPlaceHolder, NumberedPlaceHolders } from './content-placeholder.js';
import { Control } from './control.js';
import { HtmlHead, HtmlTitle } from './html-head.js';
import type { Scope, Template } from './template.js';

export class MarkupTemplate implements Template {
  constructor(private readonly fragment: Fragment) {}

  instantiateIn(container: Control, scope: Scope): void {
    if (!this.fragment.isEmpty) container.add(new MarkupControl(this.fragment, scope));
  }
}

/**
 * A container rendered by Handlebars markup. The markup refers to its children by identity, so the
 * collection stays open: a removed child renders nothing, and an added one renders after the markup.
 */
class MarkupControl extends Control implements TemplateHost {
  /** By slot. A component inside a loop has none, as it gets a control for each item. */
  readonly #slotted: (Control | undefined)[] = [];
  readonly #placedByMarkup = new Set<Control>();

  constructor(
    private readonly fragment: Fragment,
    readonly scope: Scope,
  ) {
    super();
  }

  get source(): Source {
    return this.fragment.source;
  }

  renderSlot(index: number, properties: PropertyValues): string {
    const slot = this.fragment.slots[index];
    if (slot === undefined) return '';
    try {
      const control = this.#slotted[index] ?? this.#place(slot, properties);
      if (control.parent !== this) return '';
      if (control instanceof ComponentControl) control.bind(properties);
      const html = control.renderControl();
      const { budget, regions } = this.context;
      if (slot.node.filter === 'html') {
        const isRegion = regions !== undefined && control instanceof ContentPlaceHolder;
        return isRegion ? markRegion(regions, control.asRegion(slot.node.at), html) : html;
      }
      budget.handleText(html.length);
      return slot.filter(regions === undefined ? html : withoutMarks(html));
    } catch (error) {
      throw this.source.locate(error, slot.node.at);
    }
  }

  isFilled(placeholder: string): boolean {
    return this.scope.master?.findPlaceHolder(placeholder)?.isFilled() ?? false;
  }

  protected override createChildControls(): void {
    for (const slot of this.fragment.slots) {
      const { node } = slot;
      this.#slotted.push(node.kind === 'component' && node.repeated ? undefined : this.#place(slot, {}));
    }
  }

  protected override render(): string {
    return this.fragment.render(this) + this.renderChildren(this.#placedByMarkup);
  }

  protected override locate(error: unknown): unknown {
    return this.source.locate(error, this.fragment.slots[0]?.node.at ?? { line: 1, column: 1 });
  }

  #place(slot: Slot, properties: PropertyValues): Control {
    const control = createControl(slot, this.scope, properties);
    this.#placedByMarkup.add(control);
    this.add(control);
    return control;
  }
}

function createControl({ node, body }: Slot, scope: Scope, properties: PropertyValues): Control {
  const inside = new MarkupTemplate(body);
  switch (node.kind) {
    case 'placeholder':
      return new ContentPlaceHolder(node.name ?? numberedName(scope.numbered?.number ?? 0), inside, scope);
    case 'numbered':
      return new NumberedPlaceHolders(inside, scope);
    case 'head':
      return new HtmlHead(node, inside, scope);
    case 'title':
      return new HtmlTitle(inside, scope);
    case 'component':
      return new ComponentControl(node.name, properties, scope.page, { source: body.source, at: node.at });
  }
}
