import type { PageData, PageDefinition } from '../definitions.js';
import { Fault, LifecycleError, outsideSource, TemplateError } from '../errors.js';
import type { RenderContext } from '../render-context.js';
import { ContentOwner } from './content-owner.js';
import type { Control } from './control.js';
import { MasterPage } from './master-page.js';
import type { Scope } from './template.js';

/** The root of the control tree. Extend it to take part in the lifecycle. */
export class Page extends ContentOwner {
  readonly scope: Scope;
  protected readonly attachingPhases = "the page's frameworkInitialize or preInit";
  readonly #data: { -readonly [Field in keyof PageData]: PageData[Field] };
  #masterName: string;

  constructor(
    private readonly definition: PageDefinition,
    context: RenderContext,
  ) {
    super('page', 'page', context);
    this.#data = { ...definition.data };
    this.#masterName = definition.layout;
    this.scope = { page: this, globals: { page: this.#data, site: context.site } };
  }

  get title(): string {
    return this.#data.title;
  }

  set title(title: string) {
    this.#data.title = title;
  }

  get masterName(): string {
    return this.#masterName;
  }

  /** Switches the master, which is possible until the end of preInit. */
  set masterName(name: string) {
    this.checkUnsealed('The master cannot be switched');
    this.#masterName = name;
  }

  /** The nearest master. */
  get master(): MasterPage {
    const [master] = this.controls;
    if (master instanceof MasterPage) return master;
    throw new LifecycleError('The master does not exist until preInit has ended. Use it in init or later.');
  }

  /** Attaches the page's stored content. */
  frameworkInitialize(): void {
    this.enterPhase('frameworkInitialize');
    for (const { placeholder, template } of this.definition.contents)
      this.addContentTemplate(placeholder, template);
  }

  runPreInit(): void {
    this.enterPhase('preInit');
    this.onPreInit();
  }

  override add(child: Control): void {
    if (!(child instanceof MasterPage)) {
      throw new LifecycleError(
        'A page shows only its master. Attach a template at preInit, or add the control to a placeholder at init or later.',
      );
    }
    super.add(child);
  }

  locateContent(fault: Fault): unknown {
    return this.locate(fault);
  }

  /** A fault that no template claimed belongs to the page. */
  override locate(error: unknown): unknown {
    return error instanceof Fault
      ? new TemplateError(error, outsideSource(`page "${this.#data.path}"`))
      : error;
  }

  /** The last chance to switch the master or attach content. No controls exist yet. */
  protected onPreInit(): void {
    // For subclasses.
  }
}
