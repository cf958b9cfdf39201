import { bindProperties, type PropertyValues } from '../basics/properties.js';
import { type ComponentDefinition, requireComponent } from '../templates/library.js';
import { BUILD, contextOf, LOCATE, STATE } from '../tree/control-state.js';
import type { RenderContext } from '../tree/render-context.js';
import type { Page } from './page.js';
import { CONTENTS } from './placeholders.js';
import { construct, currentSetup, SERVICES, TemplateControl } from './template-control.js';

interface ComponentSetup {
  readonly context: RenderContext;
  readonly definition: ComponentDefinition;
  /** The values that it was placed with, as they are now. */
  readonly values: () => PropertyValues;
}

/** One use of a component. Extend it for a component's code-behind. */
export class UserControl<Props extends object = PropertyValues> extends TemplateControl {
  readonly data: Record<string, unknown> = {};
  readonly #setup = currentSetup() as ComponentSetup;
  #props: PropertyValues = {};
  #propsAsOf = NaN;

  constructor() {
    super();
    this[STATE].role = 'container';
    this[STATE].isComponent = true;
    this[STATE].namePrefix = this.#setup.definition.name;
  }

  /** Its declared properties. One that is bound to an expression follows that expression. */
  get props(): Readonly<Props> {
    const { context, definition, values } = this.#setup;
    if (this.#propsAsOf !== context.dataVersion) {
      this.#props = bindProperties(definition.properties, values(), (steps) => {
        context.budget.step(steps);
      });
      this.#propsAsOf = context.dataVersion;
    }
    return this.#props as Props;
  }

  override [BUILD](): void {
    const { context, definition } = this.#setup;
    const { page } = this;
    const { markup } = context.budget.untimed(() => definition.compiled());
    const { page: details, site } = page[CONTENTS].scope.globals;
    const globals = { page: details, site, data: this.data, props: {} };
    page[SERVICES].templateOf(markup).instantiateIn(this, { page, owner: this, globals });
    super[BUILD]();
  }

  /** A page's component block has no place in a source. */
  override [LOCATE](error: unknown): unknown {
    return this[STATE].origin?.locate(error) ?? this.page[LOCATE](error);
  }
}

/** For a component that no markup has placed, so that a fault in making it is the page's. */
export function loadComponent(page: Page, name: string, values: () => PropertyValues): UserControl {
  try {
    return createComponent(page, name, values);
  } catch (error) {
    throw page[LOCATE](error);
  }
}

export function createComponent(page: Page, name: string, values: () => PropertyValues): UserControl {
  const context = contextOf(page);
  const definition = requireComponent(context.library, name);
  context.reads.components.add(definition);
  const setup: ComponentSetup = { context, definition, values };
  return construct(setup, UserControl, context.codeBehindClass('component', definition.codeBehind));
}
