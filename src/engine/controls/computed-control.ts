import type { RenderContext } from '../tree/render-context.js';
import { Control } from './control.js';
import { STATE } from '../tree/control-state.js';
import { contextOf } from './tree.js';

/** A block whose HTML is made when the output is written, since it may read records. */
export class ComputedControl extends Control {
  constructor(private readonly compute: (context: RenderContext) => string) {
    super();
    this[STATE].isSealed = this[STATE].isBuilt = true;
  }

  protected override render(): string {
    const context = contextOf(this);
    const html = this.compute(context);
    context.budget.handleText(html.length);
    return html;
  }
}
