import { Fault, LifecycleError, TemplateError } from '../basics/errors.js';
import { STEPS } from '../basics/limits.js';
import { refuseAsync } from '../basics/pending.js';
import { itemsOf, toText } from '../basics/values.js';
import { BIND, contextOf, LOCATE, STATE } from '../tree/control-state.js';
import { toNamePart } from '../tree/naming.js';
import { renderControl } from '../tree/output.js';
import { addChild, removeChildren } from '../tree/phases.js';
import { Control } from './control.js';

export const FROM_MARKUP = Symbol('fromMarkup');
export const IS_EMPTY = Symbol('isEmpty');

/** The controls for one item. A row lives as long as its key is in the list, and so does what was typed in it. */
export class RepeaterRow extends Control {
  item: unknown;
  index = 0;
  /** What markup reads as `@key`, and how many rows there are. */
  position: string | number = 0;
  count = 0;
  /** Its item has no key, so only its place in the list tells it from the others. */
  isPositional = false;

  constructor(name: string) {
    super();
    this[STATE].role = 'row';
    this[STATE].hasNoHooks = true;
    this[STATE].id = name;
  }

  override get dataItem(): unknown {
    return this.item;
  }
}

interface MarkupSource {
  readonly items: () => unknown;
  /** False if the items depend on the render. */
  readonly isKnownEarly: boolean;
  /** Holds the `{{else}}` branch. */
  readonly empty: Control;
}

/** Makes a row of controls for each item. In markup it is an `each` that holds controls. */
export class Repeater<Item = unknown> extends Control {
  /** Replaces the list that the markup names. */
  dataSource: readonly Item[] | undefined;
  [FROM_MARKUP]: MarkupSource | undefined;
  #rows = new Map<string, RepeaterRow>();
  #rowsAsOf = NaN;

  /** `key` gives what tells items apart, or names that field. Without one it is `id` if all items have one, or else their position. */
  constructor(
    private readonly fillRow: (row: Control, item: Item) => unknown,
    private readonly key?: string | ((item: Item) => string | number),
  ) {
    super();
    this[STATE].role = 'container';
    this[STATE].namePrefix = 'rows';
  }

  /** One for each item, as the list is now. */
  get rows(): readonly Control[] {
    this.#update();
    return [...this.#rows.values()];
  }

  protected override render(): string {
    const { budget } = contextOf(this);
    this.#update();
    const empty = this[FROM_MARKUP]?.empty;
    let html = this.#rows.size === 0 ? (empty?.renderControl() ?? '') : '';
    for (const row of this.#rows.values()) {
      html += row.renderControl();
      budget.checkOutput(html.length);
    }
    const added = this[STATE].children.filter(({ role }) => role !== 'row' && role !== 'markup');
    return html + added.map(renderControl).join('');
  }

  override [BIND](): void {
    if (this[FROM_MARKUP]?.isKnownEarly === false) return;
    let items;
    try {
      items = this.#items();
    } catch (error) {
      // It may stand in a branch that the render does not take. If not, the render meets the same error.
      if (error instanceof TemplateError) return;
      throw error;
    }
    this.#makeRows(items);
  }

  get [IS_EMPTY](): boolean {
    return this.#rows.size === 0;
  }

  #items(): unknown {
    return this.dataSource ?? this[FROM_MARKUP]?.items();
  }

  #update(): void {
    if (this.#rowsAsOf !== contextOf(this).dataVersion) this.#makeRows(this.#items());
  }

  #makeRows(collection: unknown): void {
    const context = contextOf(this);
    const { items, keys } = itemsOf(collection);
    const earlier = this.#rows;
    this.#rows = new Map();
    // What the old rows computed was for their old items.
    if (earlier.size > 0) context.noteDataChange();
    this.#rowsAsOf = context.dataVersion;
    try {
      context.budget.step(items.length * STEPS.control);
      const names = this.#keysOf(items) ?? keys?.map(toNamePart);
      for (const index of items.keys()) {
        const name = names?.[index] ?? String(index);
        const known = earlier.get(name);
        const row = known ?? new RepeaterRow(name);
        Object.assign(row, {
          item: items[index],
          index,
          position: keys?.[index] ?? index,
          count: items.length,
          isPositional: names === undefined,
        });
        this.#rows.set(name, row);
        if (known !== undefined) continue;
        row[STATE].context = context;
        refuseAsync(this.fillRow(row, row.item as Item), "A repeater's row template");
        addChild(this[STATE], row[STATE]);
      }
    } catch (error) {
      throw this[LOCATE](error);
    }
    if (earlier.size > 0)
      removeChildren(this[STATE], ({ role, id = '' }) => role === 'row' && !this.#rows.has(id));
  }

  #keysOf(items: readonly unknown[]): string[] | undefined {
    const { key = 'id' } = this;
    // A key is never shown, so unlike what markup reads it may come from a getter.
    const keyOf = (item: unknown): unknown =>
      typeof key === 'function'
        ? key(item as Item)
        : (item as Partial<Record<string, unknown>> | null | undefined)?.[key];
    const names = items.map((item) => toNamePart(toText(keyOf(item))));
    if (!names.includes('') && new Set(names).size === names.length) return names;
    if (this.key === undefined) return undefined;
    const problem = `Every item of this list needs a key of its own${typeof key === 'string' ? `, in "${key}"` : ''}.`;
    throw this[STATE].origin === undefined ? new LifecycleError(problem) : new Fault('duplicate-id', problem);
  }
}
