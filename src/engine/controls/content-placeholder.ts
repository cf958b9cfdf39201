import { LifecycleError, type Position } from '../errors.js';
import { type Name, numberedName } from '../names.js';
import { type Region, withoutMarks } from '../regions.js';
import { Control } from './control.js';
import type { MasterPage } from './master-page.js';
import type { Scope, Template } from './template.js';

/** A place in a master that the page or master directly below it may fill. */
export class ContentPlaceHolder extends Control {
  #hasContent = false;
  #html: string | undefined;

  constructor(
    readonly name: Name,
    private readonly defaultContent: Template,
    private readonly scope: Scope,
  ) {
    super();
  }

  /** Whether content was attached and shows something. Valid during render. */
  isFilled(): boolean {
    if (!this.#hasContent) return false;
    const html = this.renderControl();
    this.context.budget.step();
    return /\S/.test(this.context.regions === undefined ? html : withoutMarks(html));
  }

  get wasRendered(): boolean {
    return this.#html !== undefined;
  }

  asRegion(at: Position): Region {
    const master = masterOf(this.scope);
    const filledBy = this.#hasContent ? master.contentOwnerType : 'default';
    return { layout: master.ownerName, placeholder: this.name.name, filledBy, ...at };
  }

  protected override createChildControls(): void {
    this.#hasContent = masterOf(this.scope).instantiateContent(this);
    if (!this.#hasContent) this.defaultContent.instantiateIn(this, this.scope);
  }

  /** Kept, because `filled` may ask before the markup does. */
  protected override render(): string {
    return (this.#html ??= this.renderChildren());
  }
}

/** `{{placeholders}}`: repeats its markup once for each of the master's numbered placeholders. */
export class NumberedPlaceHolders extends Control {
  constructor(
    private readonly wrapper: Template,
    private readonly scope: Scope,
  ) {
    super();
  }

  protected override createChildControls(): void {
    const { page, master, globals } = this.scope;
    const count = masterOf(this.scope).placeholderCount;
    for (let number = 1; number <= count; number++) {
      const { name } = numberedName(number);
      const numbered = {
        name,
        number,
        index: number - 1,
        count,
        first: number === 1,
        last: number === count,
      };
      this.wrapper.instantiateIn(this, { page, master, globals, numbered });
    }
  }
}

function masterOf({ master }: Scope): MasterPage {
  if (master === undefined) throw new LifecycleError('A placeholder can only be instantiated by a master.');
  return master;
}
