import { LifecycleError, type Position } from '../basics/errors.js';
import { type Name, numberedName } from '../basics/names.js';
import { type Region, withoutMarks } from '../regions.js';
import { Control } from './control.js';
import { BUILD, STATE } from '../tree/control-state.js';
import type { MasterPage } from './master-page.js';
import { renderChildren } from '../tree/output.js';
import type { Scope, Template } from './template.js';
import { contextOf } from './tree.js';

export const FILL = Symbol('fill');

/** A place in a master that the page or master directly below it may fill. */
export class ContentPlaceHolder extends Control {
  #filledBy: Region['filledBy'] = 'default';

  constructor(
    readonly name: Name,
    private readonly defaultContent: Template | undefined,
    private readonly scope: Scope,
    prefixesIds = true,
  ) {
    super();
    const state = this[STATE];
    state.role = 'placeholder';
    state.isSealed = true;
    state.id = name.name;
    state.prefixesIds = prefixesIds;
  }

  /** Whether content was attached and shows something. */
  isFilled(): boolean {
    if (this.#filledBy === 'default') return false;
    const html = this.renderControl();
    const { budget, regions } = contextOf(this);
    budget.step();
    return /\S/.test(regions === undefined ? html : withoutMarks(html));
  }

  get wasRendered(): boolean {
    return this[STATE].keptOutput !== undefined;
  }

  asRegion(at: Position): Region {
    const master = masterOf(this.scope);
    let level = 0;
    for (let above = master.master; above !== undefined; above = above.master) level++;
    return { layout: master.layoutName, level, placeholder: this.name.name, filledBy: this.#filledBy, ...at };
  }

  protected override render(): string {
    return renderChildren(this[STATE]);
  }

  override [BUILD](): void {
    this.#filledBy = masterOf(this.scope)[FILL](this) ?? 'default';
    this[STATE].holdsPageContent = this.#filledBy === 'page';
    if (this.#filledBy === 'default') this.defaultContent?.instantiateIn(this, this.scope);
  }
}

/** `{{placeholders}}`: repeats its markup once for each of the master's numbered placeholders. */
export class NumberedPlaceHolders extends Control {
  constructor(
    private readonly wrapper: Template,
    private readonly scope: Scope,
  ) {
    super();
    this[STATE].role = 'markup';
    this[STATE].isSealed = true;
  }

  override [BUILD](): void {
    const { page, owner, master, globals, refresh } = this.scope;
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
      this.wrapper.instantiateIn(this, { page, owner, master, globals, refresh, numbered });
    }
  }
}

function masterOf({ master }: Scope): MasterPage {
  if (master === undefined) throw new LifecycleError('A placeholder can only be instantiated by a master.');
  return master;
}
