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
const compiledRevisions = new WeakMap<object, { name: string; compiled: unknown }>();

abstract class LibraryTemplate<Revision extends LayoutRevision | ComponentRevision, Compiled> {
  readonly codeBehind: string | null;
  readonly needs: Needs;

  constructor(
    readonly id: string,
    readonly name: string,
    readonly revision: Revision,
  ) {
    this.codeBehind = revision.codeBehind;
    this.needs = revision;
  }

  get isCompiled(): boolean {
    return compiledRevisions.has(this.revision);
  }

  compiled(): Compiled {
    const { revision, name } = this;
    let entry = compiledRevisions.get(revision);
    if (entry?.name !== name) compiledRevisions.set(revision, (entry = { name, compiled: this.compile() }));
    return entry.compiled as Compiled;
  }

  protected abstract compile(): Compiled;
}

export class LibraryLayout
  extends LibraryTemplate<LayoutRevision, CompiledTemplate>
  implements LayoutDefinition
{
  readonly type = 'layout';
  readonly role: TemplateRole = this.revision.parentId === null ? 'root' : 'nested';
  readonly revisionId = this.revision.id;
  readonly placeholders = this.revision.placeholders;
  readonly placeholderCount = this.revision.placeholderCount;
  #byId: Map<string, Placeholder> | undefined;

  constructor(
    id: string,
    name: string,
    revision: LayoutRevision,
    readonly parent: string | null,
  ) {
    super(id, name, revision);
  }

  placeholderById(id: string): Placeholder | undefined {
    this.#byId ??= new Map(this.placeholders.map((placeholder) => [placeholder.id, placeholder]));
    return this.#byId.get(id);
  }

  protected compile(): CompiledTemplate {
    return compileLayout(this.name, this.revision.source, this.parent !== null);
  }
}

export class LibraryComponent
  extends LibraryTemplate<ComponentRevision, CompiledTemplate>
  implements ComponentDefinition
{
  readonly type = 'component';
  readonly properties = this.revision.properties;
  readonly role: TemplateRole = this.properties;

  protected compile(): CompiledTemplate {
    return compileComponent(this.name, this.revision.source, this.properties);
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
    [this.layouts, this.#layoutsByKey] = index(choices.layouts, (id, name, revision) => {
      return new LibraryLayout(id, name, revision, revision.parentId && this.nameOf(revision.parentId));
    });
    [this.components, this.#componentsByKey] = index(
      choices.components,
      (...given) => new LibraryComponent(...given),
    );
    [this.assets, this.#assetsByKey] = index(choices.assets, (...given) => new LibraryAsset(...given));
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

/** The items that have a revision, by id and by key. */
function index<Revision, Item extends LibraryItem>(
  choices: readonly Choice<Revision>[],
  make: (id: string, name: string, revision: Revision) => Item,
): [Map<string, Item>, Map<string, Item>] {
  const items = choices.flatMap(({ id, name, revision }) => (revision ? make(id, name, revision) : []));
  return [
    new Map(items.map((item) => [item.id, item])),
    new Map(items.map((item) => [foldCase(item.name), item])),
  ];
}

function replaceById<Item extends { id: string }>(
  items: readonly Item[],
  changes: readonly Item[] = [],
): Item[] {
  return [...new Map([...items, ...changes].map((item) => [item.id, item])).values()];
}
