import {
  compileComponent,
  type CompiledLayout,
  type CompiledTemplate,
  compileLayout,
  type ComponentDefinition,
  foldCase,
  keyOf,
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
  readonly codeBehind: string | null;
  #byId: Map<string, Placeholder> | undefined;

  constructor(
    readonly id: string,
    readonly name: string,
    readonly parent: string | null,
    readonly revision: LayoutRevision,
  ) {
    this.placeholders = revision.placeholders;
    this.placeholderCount = revision.placeholderCount;
    this.codeBehind = revision.codeBehind;
  }

  get revisionId(): string {
    return this.revision.id;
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
  readonly codeBehind: string | null;

  constructor(
    readonly id: string,
    readonly name: string,
    readonly revision: ComponentRevision,
  ) {
    this.properties = revision.properties;
    this.codeBehind = revision.codeBehind;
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
    return this.#layoutsByKey.get(keyOf(name));
  }

  component(name: string): LibraryComponent | undefined {
    return this.#componentsByKey.get(keyOf(name));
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

  /** The ids of what a revision builds on directly: its parent, and those of its components that are here. */
  needsOf(revision: {
    readonly parentId?: string | null;
    readonly componentKeys: readonly string[];
  }): string[] {
    const componentIds = revision.componentKeys.flatMap((key) => this.#componentsByKey.get(key)?.id ?? []);
    return typeof revision.parentId === 'string' ? [revision.parentId, ...componentIds] : componentIds;
  }

  /** The given items and all that build on them at any remove, each with the id of the item it does so through. */
  withDependants(ids: Iterable<string>): Map<string, string | undefined> {
    const users = new Map<string, string[]>();
    for (const { id, revision } of [...this.layouts.values(), ...this.components.values()]) {
      for (const used of this.needsOf(revision)) {
        const known = users.get(used);
        if (known === undefined) users.set(used, [id]);
        else known.push(id);
      }
    }
    const found = new Map<string, string | undefined>(Array.from(ids, (id) => [id, undefined]));
    for (const id of found.keys()) {
      for (const user of users.get(id) ?? []) if (!found.has(user)) found.set(user, id);
    }
    return found;
  }
}

function replaceById<Item extends { id: string }>(
  items: readonly Item[],
  changes: readonly Item[] = [],
): Item[] {
  return [...new Map([...items, ...changes].map((item) => [item.id, item])).values()];
}
