import {
  compileComponent,
  type CompiledLayout,
  type CompiledTemplate,
  compileLayout,
  type ComponentDefinition,
  foldCase,
  type LayoutDefinition,
  type TemplateLibrary,
} from '../engine/index.js';
import type { ComponentRevision, LayoutRevision, Placeholder } from './revisions.js';

/** A layout or component, and the revision that a library has of it: none, if it is not published there. */
export interface Choice<Revision> {
  readonly id: string;
  readonly name: string;
  readonly revision: Revision | undefined;
}

/** A library as plain data. */
export interface Choices {
  readonly layouts: readonly Choice<LayoutRevision>[];
  readonly components: readonly Choice<ComponentRevision>[];
}

/** A revision is compiled once, and again only if its item is renamed, since errors quote the name. */
class CompiledCache<Compiled> {
  readonly #entries = new WeakMap<object, { name: string; compiled: Compiled }>();

  get(revision: object, name: string, compile: () => Compiled): Compiled {
    let entry = this.#entries.get(revision);
    if (entry?.name !== name) this.#entries.set(revision, (entry = { name, compiled: compile() }));
    return entry.compiled;
  }
}

const compiledLayouts = new CompiledCache<CompiledLayout>();
const compiledComponents = new CompiledCache<CompiledTemplate>();

export class LibraryLayout implements LayoutDefinition {
  readonly placeholders: readonly Placeholder[];
  readonly placeholderCount: number;
  #byId: Map<string, Placeholder> | undefined;

  constructor(
    readonly id: string,
    readonly name: string,
    readonly parent: string | null,
    readonly revision: LayoutRevision,
  ) {
    this.placeholders = revision.placeholders;
    this.placeholderCount = revision.placeholderCount;
  }

  placeholderById(id: string): Placeholder | undefined {
    return (this.#byId ??= new Map(
      this.placeholders.map((placeholder) => [placeholder.id, placeholder]),
    )).get(id);
  }

  compiled(): CompiledLayout {
    const { revision, name } = this;
    return compiledLayouts.get(revision, name, () =>
      compileLayout(name, revision.source, this.parent !== null),
    );
  }
}

export class LibraryComponent implements ComponentDefinition {
  readonly properties: ComponentRevision['properties'];

  constructor(
    readonly id: string,
    readonly name: string,
    readonly revision: ComponentRevision,
  ) {
    this.properties = revision.properties;
  }

  compiled(): CompiledTemplate {
    const { revision, name } = this;
    return compiledComponents.get(revision, name, () =>
      compileComponent(name, revision.source, revision.properties),
    );
  }
}

/** One revision of each layout and component of a site: the live ones, the drafts, or any mix. Immutable. */
export class Library implements TemplateLibrary {
  readonly layouts: ReadonlyMap<string, LibraryLayout>;
  readonly components: ReadonlyMap<string, LibraryComponent>;
  readonly #layoutsByKey: ReadonlyMap<string, LibraryLayout>;
  readonly #componentsByKey: ReadonlyMap<string, LibraryComponent>;
  readonly #names: ReadonlyMap<string, string>;

  constructor(readonly choices: Choices) {
    this.#names = new Map([...choices.layouts, ...choices.components].map(({ id, name }) => [id, name]));
    const layouts = choices.layouts.flatMap(({ id, name, revision }) => {
      if (revision === undefined) return [];
      return new LibraryLayout(
        id,
        name,
        revision.parentId === null ? null : this.nameOf(revision.parentId),
        revision,
      );
    });
    const components = choices.components.flatMap(({ id, name, revision }) =>
      revision === undefined ? [] : new LibraryComponent(id, name, revision),
    );
    this.layouts = new Map(layouts.map((layout) => [layout.id, layout]));
    this.components = new Map(components.map((component) => [component.id, component]));
    this.#layoutsByKey = new Map(layouts.map((layout) => [foldCase(layout.name), layout]));
    this.#componentsByKey = new Map(components.map((component) => [foldCase(component.name), component]));
  }

  /** Also knows the items that it has no revision of. A deleted one goes by its id. */
  nameOf(id: string): string {
    return this.#names.get(id) ?? id;
  }

  layout(name: string): LibraryLayout | undefined {
    return this.#layoutsByKey.get(foldCase(name));
  }

  component(name: string): LibraryComponent | undefined {
    return this.#componentsByKey.get(foldCase(name));
  }

  layoutNames(): string[] {
    return Array.from(this.layouts.values(), ({ name }) => name);
  }

  componentNames(): string[] {
    return Array.from(this.components.values(), ({ name }) => name);
  }

  /** This library with some choices replaced or added. */
  with(changes: Partial<Choices>): Library {
    return new Library({
      layouts: replaceById(this.choices.layouts, changes.layouts),
      components: replaceById(this.choices.components, changes.components),
    });
  }

  /** The ids of the given items and of all that build on them: as a parent, or by placing a component. */
  withDependants(ids: Iterable<string>): Set<string> {
    const users = new Map<string, string[]>();
    for (const { id, revision } of [...this.layouts.values(), ...this.components.values()]) {
      const parentIds = 'parentId' in revision && revision.parentId !== null ? [revision.parentId] : [];
      for (const used of [...parentIds, ...revision.componentIds]) {
        const known = users.get(used);
        if (known === undefined) users.set(used, [id]);
        else known.push(id);
      }
    }
    const found = new Set(ids);
    for (const id of found) for (const user of users.get(id) ?? []) found.add(user);
    return found;
  }
}

function replaceById<Item extends { id: string }>(
  items: readonly Item[],
  changes: readonly Item[] = [],
): Item[] {
  return [...new Map([...items, ...changes].map((item) => [item.id, item])).values()];
}
