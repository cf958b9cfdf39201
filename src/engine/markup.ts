/** Compiled markup as controls: one for the markup itself, and a child for each placeholder, component and server element in it. */
import { type Position, SOURCE_START, TemplateError } from './basics/errors.js';
import { CONTROL_FILTERS } from './basics/escapers.js';
import { STEPS } from './basics/limits.js';
import { numberedName } from './basics/names.js';
import { CUSTOM_PREFIX } from './basics/registered-code.js';
import { markRegion, type Region, withoutMarks } from './basics/trace.js';
import { showsBody } from './basics/values.js';
import { Control } from './controls/control.js';
import {
  CompositeControl,
  type ElementMarkup,
  HtmlControl,
  HtmlImage,
  MARKUP,
} from './controls/html-control.js';
import { HtmlForm } from './controls/html-form.js';
import { HtmlHead, HtmlTitle } from './controls/html-head.js';
import { ContentPlaceHolder, placeholdersOf, type Scope, type Template } from './controls/placeholders.js';
import { FROM_MARKUP, IS_EMPTY, Repeater, type RepeaterRow } from './controls/repeater.js';
import { findHandler, SERVICES } from './controls/template-control.js';
import { createComponent } from './controls/user-control.js';
import { evaluate, Origin, renderFragment } from './evaluation/evaluate.js';
import { frameOf, type HelperTable, innerScope, itemFrame, type TemplateHost } from './evaluation/host.js';
import { HtmlAnchor, HtmlButton } from './forms/buttons.js';
import { HtmlInput, HtmlSelect, HtmlTextArea } from './forms/fields.js';
import { ScriptManager, UpdatePanel } from './forms/update-panel.js';
import { ValidationSummary, Validator } from './forms/validation.js';
import type { Branch, Fragment, Slot } from './templates/fragment.js';
import { type Identity, readsOutput, type RepeaterNode } from './templates/outline.js';
import type { Source } from './templates/source.js';
import { type FrameworkTag, kindOf } from './templates/tags.js';
import { BUILD, contextOf, type ControlState, LOCATE, STATE } from './tree/control-state.js';
import { renderControl } from './tree/output.js';
import { addChild, ensureChildControls } from './tree/phases.js';
import type { RenderContext } from './tree/render-context.js';

const NO_MARKUP: Template = { instantiateIn: () => undefined };

export function templateOf(fragment: Fragment): Template {
  return fragment.isEmpty ? NO_MARKUP : new MarkupTemplate(fragment);
}

class MarkupTemplate implements Template {
  constructor(private readonly fragment: Fragment) {}

  instantiateIn(container: Control, scope: Scope): void {
    addChild(container[STATE], new MarkupControl(this.fragment, scope)[STATE]);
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
    state.hasNoHooks = true;
    state.context = this.context = scope.page[STATE].context ?? contextOf(scope.page);
  }

  get source(): Source {
    return this.fragment.source;
  }

  get helpers(): HelperTable {
    return this.scope.page[SERVICES].helpers;
  }

  renderSlot(index: number): string {
    const slot = this.fragment.slots[index];
    const state = this.#slotted[index];
    if (slot === undefined || state?.parent?.control !== this) return '';
    const { control } = state;
    try {
      const html = renderControl(state);
      const { budget, environment } = this.context;
      const { regions } = environment;
      const { filter = 'html' } = slot.node;
      if (filter === 'html') {
        const isRegion = regions !== undefined && control instanceof ContentPlaceHolder;
        return isRegion ? markRegion(regions, this.#regionOf(control, slot.node.at), html) : html;
      }
      budget.step(html.length * STEPS.rewriting);
      return CONTROL_FILTERS[filter](regions === undefined ? html : withoutMarks(html));
    } catch (error) {
      throw this.source.locate(error, slot.node.at);
    }
  }

  isFilled(name: string): boolean {
    return this.scope.placeholders?.find(name)?.isFilled() === true;
  }

  protected override render(): string {
    ensureChildControls(this[STATE]);
    return renderFragment(this.fragment, this, this.scope);
  }

  override [BUILD](): void {
    for (const slot of this.fragment.slots) {
      const scope = scopeOf(slot, this.scope);
      const origin = new Origin(this, scope, slot.node.at);
      let control;
      try {
        control = createSlotControl(slot, scope, origin);
      } catch (error) {
        throw origin.locate(error);
      }
      const state = control[STATE];
      state.origin = origin;
      if (slot.branches.length > 0) state.condition = () => this.#takes(slot.branches);
      this.#slotted.push(state);
      addChild(this[STATE], state);
    }
  }

  #regionOf({ name, filledBy }: ContentPlaceHolder, at: Position): Region {
    const layout = placeholdersOf(this.scope).details.name;
    const { layouts } = this.context.reads;
    const level = layouts.length - 1 - layouts.findIndex((one) => one.name === layout);
    return { layout, level, placeholder: name.name, filledBy, ...at };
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
    return this.source.locate(error, this.fragment.slots[0]?.node.at ?? SOURCE_START);
  }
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

/** The control for one place in markup. */
function createSlotControl({ node, body, second }: Slot, scope: Scope, origin: Origin): Control {
  const inside = templateOf(body);
  switch (node.kind) {
    case 'placeholder': {
      const name = node.name ?? numberedName(scope.numbered?.number ?? 0);
      return new ContentPlaceHolder(name, inside, scope, node.prefixesIds);
    }
    case 'numbered':
      return createNumbered(inside, scope);
    case 'component': {
      const values = (): Record<string, unknown> => origin.evaluateAll(node.properties);
      return named(createComponent(scope.page, node.name, values), node, scope);
    }
    case 'repeater':
      return named(createRepeater(node, scope, origin, inside, templateOf(second)), node, scope);
    case 'element': {
      const element = createElement({ node, startTag: second, origin }, scope);
      inside.instantiateIn(element, scope);
      return named(element, node, scope);
    }
  }
}

/** Markup inside `{{#placeholders}}` is repeated, so its ids get the number. */
function named(control: Control, { controlId, clientIdMode }: Identity, scope: Scope): Control {
  const state = control[STATE];
  if (controlId !== undefined) state.id = `${controlId}${scope.numbered?.number ?? ''}`;
  state.clientIdMode ??= clientIdMode;
  return control;
}

function createRepeater(
  node: RepeaterNode,
  scope: Scope,
  origin: Origin,
  row: Template,
  otherwise: Template,
): Repeater {
  const repeater = new Repeater((control) => {
    const at = control as RepeaterRow;
    const inner = innerScope(scope, (frame) => itemFrame(frame, at.item, at.position, at.index, at.count));
    row.instantiateIn(at, inner);
  }, node.key);
  const empty = createHolder();
  empty[STATE].condition = () => repeater[IS_EMPTY];
  otherwise.instantiateIn(empty, scope);
  addChild(repeater[STATE], empty[STATE]);
  repeater[FROM_MARKUP] = {
    items: () => origin.evaluate(node.subject),
    isKnownEarly: !readsOutput(node.subject),
    empty,
  };
  return repeater;
}

/** `{{placeholders}}`: repeats its markup once for each numbered placeholder. */
function createNumbered(wrapper: Template, scope: Scope): Control {
  const { page, owner, placeholders, globals } = scope;
  const holder = createHolder();
  const count = placeholdersOf(scope).details.placeholderCount;
  for (let index = 0; index < count; index++) {
    const number = index + 1;
    const { name } = numberedName(number);
    const numbered = { name, number, index, count, first: index === 0, last: number === count };
    wrapper.instantiateIn(holder, { page, owner, placeholders, globals, numbered });
  }
  return holder;
}

/** A container for markup, which code never sees. */
function createHolder(): Control {
  const holder = new Control();
  holder[STATE].role = 'markup';
  holder[STATE].hasNoHooks = true;
  return holder;
}

/** `<mp:Group>`: a container that writes no tag of its own. */
class Group extends HtmlControl {
  protected override render(): string {
    return this.renderChildren();
  }
}

const FRAMEWORK_CLASSES: Record<FrameworkTag, new () => HtmlControl> = {
  'mp:group': Group,
  'mp:scriptmanager': ScriptManager,
  'mp:updatepanel': UpdatePanel,
  'mp:validationsummary': ValidationSummary,
  'mp:validator': Validator,
};

const CLASSES = new Map<string, new () => HtmlControl>([
  ['a', HtmlAnchor],
  ['button', HtmlButton],
  ['form', HtmlForm],
  ['head', HtmlHead],
  ['img', HtmlImage],
  ['input', HtmlInput],
  ['select', HtmlSelect],
  ['textarea', HtmlTextArea],
  ['title', HtmlTitle],
  ...Object.entries(FRAMEWORK_CLASSES),
]);

/** The control for a server element, with its attributes and handlers. */
function createElement(markup: ElementMarkup, { page, owner }: Scope): Control {
  const { node } = markup;
  const context = contextOf(page);
  const { live } = context;
  const { tag } = node;
  let control: HtmlControl<string>;
  if (tag.startsWith(CUSTOM_PREFIX)) {
    context.namesCode = true;
    const type = live?.code.controlClass(tag.slice(CUSTOM_PREFIX.length));
    // A render that runs no code shows what a custom control's markup holds.
    control = type === undefined ? new CompositeControl() : (context.create(type) as HtmlControl);
  } else if (tag === 'input' && kindOf(node) === 'button') control = new HtmlButton({}, 'input');
  else {
    const Type = CLASSES.get(tag);
    control = Type === undefined ? new HtmlControl(tag) : new Type();
  }

  control.attributes[MARKUP] = markup;
  // Without an id, a field or a button goes by what says most about it, since a new layout may change its position.
  const label = node.attributes.get('name') ?? node.handlers.get('click') ?? node.handlers.get('change');
  const state = control[STATE];
  state.namePrefix &&=
    label ?? node.attributes.get('aria-label') ?? node.attributes.get('placeholder') ?? state.namePrefix;
  if (node.attributes.get('enableviewstate')?.toLowerCase() === 'false') state.enableViewState = false;
  for (const [event, name] of node.handlers) {
    context.namesCode = true;
    control.on(event, live === undefined ? () => undefined : findHandler(owner, name));
  }
  return control;
}
