import { type Db, Prisma } from '../../platform/database/database.js';
import { tablesOf } from '../items/kind.js';
import type { RevisionStore } from '../items/revision-store.js';
import type { AssetRevision, ComponentRevision, LayoutRevision } from '../items/revisions.js';
import { type Choice, Library } from './library.js';

/** The items that go by a name, and that a design holds. */
export const NAMED_TYPES = ['layout', 'component', 'asset'] as const;

export type NamedType = (typeof NAMED_TYPES)[number];
/** What a page is composed of. These kinds have tables of their own. */
export type ComposedType = NamedType | 'page';

/** A layout, component, asset or page, with its two current revisions. */
export interface Item<Revision> {
  readonly id: string;
  readonly version: number;
  readonly createdAt: Date;
  readonly updatedAt: Date;
  readonly draft: Revision;
  readonly published: Revision | undefined;
}

export interface NamedItem<Revision> extends Item<Revision> {
  readonly name: string;
}

export type LayoutItem = NamedItem<LayoutRevision>;
export type ComponentItem = NamedItem<ComponentRevision>;
export type AssetItem = NamedItem<AssetRevision>;

interface Head extends Omit<NamedItem<never>, 'draft' | 'published'> {
  readonly type: NamedType;
  readonly draftId: string;
  readonly publishedId: string | null;
}

/** A site's layouts, components and assets at one moment. */
export class Design {
  #live: Library | undefined;
  #drafts: Library | undefined;
  #baseline: Library | undefined;

  constructor(
    readonly layouts: readonly LayoutItem[],
    readonly components: readonly ComponentItem[],
    readonly assets: readonly AssetItem[],
  ) {}

  get live(): Library {
    return (this.#live ??= this.#library(({ published }) => published));
  }

  get drafts(): Library {
    return (this.#drafts ??= this.#library(({ draft }) => draft));
  }

  /** What is live, with drafts standing in for whatever has never been published: the ground that previews start from. */
  get baseline(): Library {
    return (this.#baseline ??= this.#library(({ draft, published }) => published ?? draft));
  }

  #library(pick: <Revision>(item: Item<Revision>) => Revision | undefined): Library {
    const choose = <Revision>(item: NamedItem<Revision>): Choice<Revision> => ({
      id: item.id,
      name: item.name,
      revision: pick(item),
    });
    return new Library({
      layouts: this.layouts.map(choose),
      components: this.components.map(choose),
      assets: this.assets.map(choose),
    });
  }
}

export async function loadDesign(db: Db, store: RevisionStore, siteId: string): Promise<Design> {
  const columns = Prisma.sql`id, name, key, version, created_at AS "createdAt", updated_at AS "updatedAt",
    draft_revision_id AS "draftId", published_revision_id AS "publishedId"`;
  const present = Prisma.sql`site_id = ${siteId}::uuid AND key IS NOT NULL AND draft_revision_id IS NOT NULL`;
  const selects = NAMED_TYPES.map(
    (type) =>
      Prisma.sql`SELECT ${type}::text AS type, ${columns} FROM ${tablesOf(type).items} WHERE ${present}`,
  );
  const heads = await db.$queryRaw<Head[]>`${Prisma.join(selects, ' UNION ALL ')} ORDER BY key`;
  const itemsOf = async <Revision>(
    type: NamedType,
    revisions: { loadCurrent(db: Db, siteId: string, ids: string[]): Promise<Map<string, Revision>> },
  ): Promise<NamedItem<Revision>[]> => {
    const own = heads.filter((head) => head.type === type);
    const ids = own.flatMap(({ draftId, publishedId }) => [draftId, publishedId ?? draftId]);
    const found = await revisions.loadCurrent(db, siteId, [...new Set(ids)]);
    return own.map(({ id, name, version, createdAt, updatedAt, draftId, publishedId }) => {
      return {
        id,
        name,
        version,
        createdAt,
        updatedAt,
        draft: loaded(found, draftId),
        published: found.get(publishedId ?? ''),
      };
    });
  };
  return new Design(
    await itemsOf('layout', store.layouts),
    await itemsOf('component', store.components),
    await itemsOf('asset', store.assets),
  );
}

/** A row that a foreign key, or the query before, guarantees. */
export function loaded<Row>(rows: ReadonlyMap<string, Row>, id: string): Row {
  const row = rows.get(id);
  if (row === undefined) throw new Error(`${id} is referred to, but was not loaded.`);
  return row;
}
