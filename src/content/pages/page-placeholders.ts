import type { Placeholder } from '../../core/items/revisions.js';
import type { Design } from '../../core/templates/design.js';
import { foldCase } from '../../engine/index.js';

/**
 * The placeholders that a page's draft can fill: those of its layout's draft, and those still live. Editors
 * can then prepare content for a coming layout, and go on correcting the live one meanwhile.
 */
export class FillablePlaceholders {
  readonly name: string;
  readonly placeholders: readonly Placeholder[];
  readonly #byId: ReadonlyMap<string, Placeholder>;
  readonly #byKey: ReadonlyMap<string, Placeholder>;

  constructor({ drafts, live }: Design, layoutId: string) {
    const draft = drafts.layouts.get(layoutId);
    const liveOnly = (live.layouts.get(layoutId)?.placeholders ?? []).filter(
      ({ id }) => !draft?.placeholderById(id),
    );
    this.name = drafts.nameOf(layoutId);
    this.placeholders = [...(draft?.placeholders ?? []), ...liveOnly];
    this.#byId = new Map(this.placeholders.map((placeholder) => [placeholder.id, placeholder]));
    this.#byKey = new Map(this.placeholders.map((placeholder) => [placeholder.key, placeholder]));
  }

  byId(id: string): Placeholder | undefined {
    return this.#byId.get(id);
  }

  byName(name: string): Placeholder | undefined {
    return this.#byKey.get(foldCase(name));
  }
}
