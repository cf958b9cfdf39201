import {
  type AssetDefinition,
  compileComponent,
  type CompiledTemplate,
  compileLayout,
  type ComponentDefinition,
  foldCase,
  foldName,
  type LayoutDefinition,
  type TemplateLibrary,
  type TemplateRole,
} from '../../engine/index.js';
import type { AssetRevision, ComponentRevision, LayoutRevision, Placeholder } from '../items/revisions.js';
import type { Reference } from '../references/references.js';
import { assetPath, importedName } from './asset-names.js';

/** A layout, component or asset, and the revision that a library has of it: none, if it is not published there. */
export interface Choice<Revision> {
  readonly id: string;
  readonly name: string;
  readonly revision: Revision | undefined;
}

/** A library as plain data. */
export interface Choices {
  readonly layouts: readonly Choice<LayoutRevision>[];
  readonly components: readonly Choice<ComponentRevision>[];
  readonly assets: readonly Choice<AssetRevision>[];
}

/** What something builds on directly, as revisions record it. */
export interface Needs {
  readonly parentId?: string | null;
  readonly references: readonly Reference[];
}

/** A revision is compiled once, and again only if its item is renamed, since errors quote the name. */
class CompiledCache<Compiled> {
  readonly #entries = new WeakMap<object, { name: string; compiled: Compiled }>();

  has(revision: object): boolean {
    return this.#entries.has(revision);
  }

  get(revision: object, name: string, compile: () => Compiled): Compiled {
    let entry = this.#entries.get(revision);
    if (entry?.name !== name) this.#entries.set(revision, (entry = { name, compiled: compile() }));
    return entry.compiled;
  }
}

const compiledLayouts = new CompiledCache<CompiledTemplate>();
const compiledComponents = new CompiledCache<CompiledTemplate>();

export class LibraryLayout implements LayoutDefinition {
  readonly type = 'layout';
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

  get needs(): Needs {
    return this.revision;
  }

  get revisionId(): string {
    return this.revision.id;
  }

  placeholderById(id: string): Placeholder | undefined {
    return (this.#byId ??= new Map(
      this.placeholders.map((placeholder) => [placeholder.id, placeholder]),
    )).get(id);
  }

  get role(): TemplateRole {
    return this.parent === null ? 'root' : 'nested';
  }

  get isCompiled(): boolean {
    return compiledLayouts.has(this.revision);
  }

  compiled(): CompiledTemplate {
    const { revision, name } = this;
    return compiledLayouts.get(revision, name, () =>
      compileLayout(name, revision.source, this.parent !== null),
    );
  }
}

export class LibraryComponent implements ComponentDefinition {
  readonly type = 'component';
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

  get needs(): Needs {
    return this.revision;
  }

  get role(): TemplateRole {
    return this.properties;
  }

  get isCompiled(): boolean {
    return compiledComponents.has(this.revision);
  }

  compiled(): CompiledTemplate {
    const { revision, name } = this;
    return compiledComponents.get(revision, name, () =>
      compileComponent(name, revision.source, revision.properties),
    );
  }
}

export class LibraryAsset implements AssetDefinition {
  readonly type = 'asset';
  readonly path: string;

  constructor(
    readonly id: string,
    readonly name: string,
    readonly revision: AssetRevision,
  ) {
    this.path = assetPath(name, revision.fingerprint);
  }

  get needs(): Needs {
    const names = this.revision.imports.map((url) => importedName(this.name, url));
    return { references: names.map((name) => ({ type: 'asset', key: foldCase(name) })) };
  }
}

export type LibraryItem = LibraryLayout | LibraryComponent | LibraryAsset;

/** One revision of each layout, component and asset of a site: the live ones, the drafts, or any mix. Immutable. */
export class Library implements TemplateLibrary {
  readonly layouts: ReadonlyMap<string, LibraryLayout>;
  readonly components: ReadonlyMap<string, LibraryComponent>;
  readonly assets: ReadonlyMap<string, LibraryAsset>;
  readonly #layoutsByKey: ReadonlyMap<string, LibraryLayout>;
  readonly #componentsByKey: ReadonlyMap<string, LibraryComponent>;
  readonly #assetsByKey: ReadonlyMap<string, LibraryAsset>;
  readonly #names: ReadonlyMap<string, string>;

  constructor(readonly choices: Choices) {
    this.#names = new Map(
      [...choices.layouts, ...choices.components, ...choices.assets].map(({ id, name }) => [id, name]),
    );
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
    const assets = choices.assets.flatMap(({ id, name, revision }) =>
      revision === undefined ? [] : new LibraryAsset(id, name, revision),
    );
    this.layouts = new Map(layouts.map((layout) => [layout.id, layout]));
    this.components = new Map(components.map((component) => [component.id, component]));
    this.assets = new Map(assets.map((asset) => [asset.id, asset]));
    this.#layoutsByKey = new Map(layouts.map((layout) => [foldCase(layout.name), layout]));
    this.#componentsByKey = new Map(components.map((component) => [foldCase(component.name), component]));
    this.#assetsByKey = new Map(assets.map((asset) => [foldCase(asset.name), asset]));
  }

  item(id: string): LibraryItem | undefined {
    return this.layouts.get(id) ?? this.components.get(id) ?? this.assets.get(id);
  }

  items(): LibraryItem[] {
    return [...this.layouts.values(), ...this.components.values(), ...this.assets.values()];
  }

  /** Also knows the items that it has no revision of. A deleted one goes by its id. */
  nameOf(id: string): string {
    return this.#names.get(id) ?? id;
  }

  layout(name: string): LibraryLayout | undefined {
    return this.#layoutsByKey.get(foldName(name));
  }

  component(name: string): LibraryComponent | undefined {
    return this.#componentsByKey.get(foldName(name));
  }

  asset(name: string): LibraryAsset | undefined {
    return this.#assetsByKey.get(foldName(name));
  }

  layoutNames(): string[] {
    return Array.from(this.layouts.values(), ({ name }) => name);
  }

  componentNames(): string[] {
    return Array.from(this.components.values(), ({ name }) => name);
  }

  assetNames(): string[] {
    return Array.from(this.assets.values(), ({ name }) => name);
  }

  /** This library with some choices replaced or added. */
  with(changes: Partial<Choices>): Library {
    return new Library({
      layouts: replaceById(this.choices.layouts, changes.layouts),
      components: replaceById(this.choices.components, changes.components),
      assets: replaceById(this.choices.assets, changes.assets),
    });
  }

  /** The ids of the parent, and of those of the components and assets that are here. */
  needsOf({ parentId, references }: Needs): string[] {
    const ids = references.flatMap(({ type, key }) => {
      if (type === 'component') return this.#componentsByKey.get(key)?.id ?? [];
      return type === 'asset' ? (this.#assetsByKey.get(key)?.id ?? []) : [];
    });
    return typeof parentId === 'string' ? [parentId, ...ids] : ids;
  }

  /** The components and assets among these ids. */
  usable(ids: Iterable<string>): (LibraryComponent | LibraryAsset)[] {
    return [...ids].flatMap((id) => this.components.get(id) ?? this.assets.get(id) ?? []);
  }

  /** The given items and all that build on them at any remove, each with the id of the item it does so through. */
  withDependants(ids: Iterable<string>): Map<string, string | undefined> {
    const users = new Map<string, string[]>();
    for (const { id, needs } of this.items()) {
      for (const used of this.needsOf(needs)) {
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

export function referenceTo({ type, id, name }: Pick<LibraryItem, 'type' | 'id' | 'name'>): Reference {
  return { type, key: type === 'layout' ? id : foldCase(name) };
}

function replaceById<Item extends { id: string }>(
  items: readonly Item[],
  changes: readonly Item[] = [],
): Item[] {
  return [...new Map([...items, ...changes].map((item) => [item.id, item])).values()];
}
