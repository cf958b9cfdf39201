import { STEPS } from './basics/budget.js';
import { TemplateError } from './basics/errors.js';
import { showsBody } from './basics/values.js';
import { frameOf, innerScope, itemFrame } from './helpers/frame.js';
import type { TemplateHost } from './evaluation/host.js';
import { markRegion, withoutMarks } from './regions.js';
import type { RenderContext } from './tree/render-context.js';
import { evaluate } from './evaluation/evaluate.js';
import type { Branch, Fragment, Slot } from './templates/fragment.js';
import type { Source } from './templates/source.js';
import { ContentPlaceHolder } from './controls/placeholders.js';
import { Control } from './controls/control.js';
import { BUILD, type ControlState, LOCATE, STATE } from './tree/control-state.js';
import { Origin } from './controls/origin.js';
import { renderControl } from './tree/output.js';
import { ensureChildControls } from './tree/phases.js';
import { createSlotControl } from './controls/slot-controls.js';
import type { Scope, Template } from './controls/template.js';
import { attachState, contextOf } from './controls/tree.js';

export class MarkupTemplate implements Template {
  constructor(private readonly fragment: Fragment) {}

  instantiateIn(container: Control, scope: Scope): void {
    if (!this.fragment.isEmpty) attachState(container[STATE], new MarkupControl(this.fragment, scope)[STATE]);
  }
}

/**
 * Handlebars markup, as a child of its container. It refers to its own children by identity, so no
 * collection is ever locked: a removed child renders nothing, and the container takes others beside it.
 */
class MarkupControl extends Control implements TemplateHost {
  readonly context: RenderContext;
  /** By slot. */
  readonly #slotted: ControlState[] = [];

  constructor(
    private readonly fragment: Fragment,
    readonly scope: Scope,
  ) {
    super();
    const state = this[STATE];
    state.role = 'markup';
    state.isSealed = true;
    state.context = this.context = scope.page[STATE].context ?? contextOf(scope.page);
  }

  get source(): Source {
    return this.fragment.source;
  }

  renderSlot(index: number): string {
    const slot = this.fragment.slots[index];
    const state = this.#slotted[index];
    if (slot === undefined || state?.parent?.control !== this) return '';
    const { control } = state;
    try {
      const html = renderControl(state);
      const { budget, regions } = this.context;
      if ((slot.node.filter ?? 'html') === 'html') {
        const isRegion = regions !== undefined && control instanceof ContentPlaceHolder;
        return isRegion ? markRegion(regions, control.asRegion(slot.node.at), html) : html;
      }
      budget.step(html.length * STEPS.rewriting);
      return slot.filter(regions === undefined ? html : withoutMarks(html));
    } catch (error) {
      throw this.source.locate(error, slot.node.at);
    }
  }

  isFilled(name: string): boolean {
    const placeholder = this.scope.master?.findPlaceholder(name);
    return placeholder instanceof ContentPlaceHolder && placeholder.isFilled();
  }

  protected override render(): string {
    ensureChildControls(this[STATE]);
    return this.fragment.render(this, this.scope);
  }

  override [BUILD](): void {
    for (const slot of this.fragment.slots) {
      const origin = new Origin(this, scopeOf(slot, this.scope), slot.node.at);
      let control;
      try {
        control = createSlotControl(slot, origin, toTemplate);
      } catch (error) {
        throw origin.locate(error);
      }
      const state = control[STATE];
      state.origin = origin;
      if (slot.branches.length > 0) state.condition = () => this.#takes(slot.branches);
      this.#slotted.push(state);
      attachState(this[STATE], state);
    }
  }

  /** A condition that cannot be settled yet counts as met, and is left to the render. */
  #takes(branches: readonly Branch[]): boolean {
    let frame = frameOf(this, this.scope);
    try {
      for (const { block, isElse, isKnownEarly } of branches) {
        if (!isKnownEarly) continue;
        const value = evaluate(block.subject, frame);
        if (showsBody(block.helper, value) === isElse) return false;
        if (block.helper === 'with' && !isElse) frame = itemFrame(frame, value);
      }
    } catch (error) {
      if (!(error instanceof TemplateError)) throw error;
    }
    return true;
  }

  override [LOCATE](error: unknown): unknown {
    return this.source.locate(error, this.fragment.slots[0]?.node.at ?? { line: 1, column: 1 });
  }
}

function toTemplate(fragment: Fragment): Template {
  return new MarkupTemplate(fragment);
}

/** Inside `with`, a control's expressions read from that block's subject. */
function scopeOf({ branches }: Slot, outer: Scope): Scope {
  let scope = outer;
  for (const { block, isElse } of branches) {
    if (block.helper !== 'with' || isElse) continue;
    scope = innerScope(scope, (frame) => itemFrame(frame, evaluate(block.subject, frame)));
  }
  return scope;
}
