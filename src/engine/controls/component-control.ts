import type { ComponentDefinition, TemplateLibrary } from '../definitions.js';
import { Fault, type Position } from '../errors.js';
import { nearestName } from '../names.js';
import { bindProperties, type PropertyValues } from '../properties.js';
import type { Source } from '../templates/source.js';
import { Control } from './control.js';
import { MarkupTemplate } from './markup-control.js';
import type { Page } from './page.js';

/** One use of a component: the user control of Web Forms. */
export class ComponentControl extends Control {
  /** The object that the markup reads as `props`. */
  readonly #props: Record<string, unknown> = {};
  #definition: ComponentDefinition | undefined;

  constructor(
    readonly name: string,
    private readonly initialValues: PropertyValues,
    private readonly page: Page,
    /** Where a source places it. A page's component block has no such place. */
    private readonly origin?: { readonly source: Source; readonly at: Position },
  ) {
    super();
  }

  /** Sets the properties. Markup calls this with the values of its expressions just before it renders the control. */
  bind(values: PropertyValues): void {
    const { budget } = this.context;
    const bound = bindProperties(this.#definition?.properties ?? [], values, () => {
      budget.step();
    });
    Object.assign(this.#props, bound);
  }

  protected override createChildControls(): void {
    const { page, context } = this;
    const definition = (this.#definition = requireComponent(context.library, this.name));
    this.bind(this.initialValues);
    const { markup } = context.budget.untimed(() => definition.compiled());
    const globals = { page: page.scope.globals.page, site: context.site, props: this.#props };
    new MarkupTemplate(markup).instantiateIn(this, { page, globals });
  }

  protected override locate(error: unknown): unknown {
    return this.origin?.source.locate(error, this.origin.at) ?? this.page.locate(error);
  }
}

export function requireComponent(library: TemplateLibrary, name: string): ComponentDefinition {
  const definition = library.component(name);
  if (definition !== undefined) return definition;
  throw new Fault(
    'unknown-component',
    `There is no component "${name}".`,
    nearestName(name, library.componentNames()),
  );
}
