import type { PropertyValues } from './basics/properties.js';
import { compileBlock } from './compile.js';
import { ComputedControl, type Control, LiteralControl } from './controls/control.js';
import type { Scope, Template } from './controls/placeholders.js';
import { loadComponent } from './controls/user-control.js';
import { templateOf } from './markup.js';
import { contextOf, STATE } from './tree/control-state.js';
import { addChild } from './tree/phases.js';
import type { RenderContext } from './tree/render-context.js';

/** How errors name a page's template block. */
export function blockLabel(path: string, placeholder: string, index: number): string {
  return `page "${path}", block ${index + 1} of "${placeholder}"`;
}

/** A block is compiled once for as long as its revision is in memory, whatever happens to the layouts. */
const compiledBlocks = new WeakMap<object, Template>();

/** The controls that blocks can add to a placeholder. The engine knows no types of block: each type chooses among these. */
export class BlockOutput {
  constructor(
    private readonly container: Control,
    private readonly scope: Scope,
    private readonly placeholder: string,
    private readonly blocks: readonly object[],
  ) {}

  /** It is written as it is, so it must have been sanitised or escaped. */
  html(html: string): void {
    addChild(this.container[STATE], new LiteralControl(html)[STATE]);
  }

  /** The same, for HTML that reads records. */
  computed(compute: (context: RenderContext) => string): void {
    addChild(this.container[STATE], new ComputedControl(compute)[STATE]);
  }

  component(name: string, propertiesOf: (context: RenderContext) => PropertyValues): void {
    const { page } = this.scope;
    const component = loadComponent(page, name, () => propertiesOf(contextOf(page)));
    addChild(this.container[STATE], component[STATE]);
  }

  /** Template source, which must always be the same for this block. */
  template(block: object, source: string): void {
    let template = compiledBlocks.get(block);
    if (template === undefined) {
      const { page, globals } = this.scope;
      const label = blockLabel(globals.page.path, this.placeholder, this.blocks.indexOf(block));
      template = templateOf(contextOf(page).budget.untimed(() => compileBlock(label, source)).markup);
      compiledBlocks.set(block, template);
    }
    template.instantiateIn(this.container, this.scope);
  }
}
