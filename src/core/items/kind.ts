import type { z } from 'zod';
import { Prisma } from '../../platform/database/database.js';
import type { Role } from '../../platform/http/actor.js';
import type { DeleteQuery, SaveChoices } from '../../platform/http/fields.js';
import type { DeclaredProblem } from '../../platform/http/operation.js';
import type { Reference } from '../references/references.js';
import type { ComposedType, Item } from '../templates/design.js';
import type { Work } from '../work/work.js';
import type { Shown } from './data-store.js';
import type { Provenance, RevisionStamp } from './items.js';

/** The type of a kind whose content is plain data, such as "menu". */
export type DataType = string & { readonly isDataType: true };
export type ItemType = ComposedType | DataType;

export interface Named {
  readonly id: string;
  /** A page's is its path. */
  readonly name: string;
}

export type Head = Item<RevisionStamp> & Named;

export interface Trashed extends Named {
  readonly draftId: string;
}

/**
 * All that history, the trash, releases and rollback need to know of one kind of item. `Content` is what an author
 * writes of it. A `reference` is an id, or for most kinds a name. Most kinds are made with `DataKind`.
 */
export interface Kind<Content extends object = object> {
  readonly type: ItemType;
  /** As messages call one, such as "page order". */
  readonly noun: string;
  /** The address of one in the API, such as "menus/:name". */
  readonly route: string;
  readonly editedBy: Role;
  /** The role that taking one off the site needs, if that is more than editing it. */
  readonly deletedBy?: Role | undefined;
  /** A save is a release of one, unless a draft is asked for. */
  readonly isLiveOnSave?: boolean;
  /** The refusals of a save or a publish that are its own, for the OpenAPI document. */
  readonly problems: readonly DeclaredProblem[];
  readonly resourceSchema: z.ZodObject;
  readonly contentSchema: z.ZodObject;
  find(work: Work, reference: string): Promise<Head>;
  /** As `find`, and refuses a call that was made against an older version. */
  findToChange(work: Work, reference: string, choices?: SaveChoices): Promise<Head>;
  /** The item as the API gives it. */
  read(work: Work, reference: string, choices?: SaveChoices): Promise<object>;
  /** A revision's content as the API gives it. */
  show(work: Work, revisionId: string): Promise<object>;
  /** In the order of the ids. */
  loadContents(work: Work, revisionIds: readonly string[]): Promise<Content[]>;
  /** What a data kind's content points at. */
  referencesOf?(content: Content): Reference[];
  /** The references, besides its id, by which others point at a data item with this content. */
  knownAs?(content: Content): Reference[];
  /** Returns the revision's id. Pointers are the caller's to move, and checks are left to a publish. */
  addRevision(work: Work, item: Named, content: Content, provenance: Provenance): Promise<string>;
  /** The other items of this kind that must go live with these steps. */
  stepsAlong?(work: Work, steps: readonly Shown[]): Promise<Shown[]>;
  /** Makes the revision itself the draft, with no checks. */
  setDraft(work: Work, id: string, revisionId: string): Promise<void>;
  /** Checks a copy of an old revision, under today's names, and makes it the draft. `path` is for a page. */
  restore(work: Work, id: string, revisionId: string, note: string, path?: string): Promise<void>;
  delete(work: Work, reference: string, choices: DeleteQuery): Promise<void>;
  /** Takes the item out of the trash, under its own name or `name`. */
  undelete(work: Work, item: Trashed, name?: string): Promise<void>;
}

export const RESTORED_FROM_TRASH = 'Restored from the trash';

/** "PageOrder" for the page order. */
export function schemaName({ noun }: Pick<Kind, 'noun'>): string {
  return noun.replace(/(?:^| )(.)/g, (_, letter: string) => letter.toUpperCase());
}

export function isDataType(type: ItemType): type is DataType {
  return !['layout', 'component', 'asset', 'page'].includes(type);
}

export interface Tables {
  readonly stem: ComposedType | 'item';
  readonly items: Prisma.Sql;
  readonly revisions: Prisma.Sql;
  /** The column of a revision that holds its item's id. */
  readonly owner: Prisma.Sql;
  /** The type of the item `i`. */
  readonly type: Prisma.Sql;
  /** The name of the item `i`, whose revision `r` says it for a page. */
  readonly name: Prisma.Sql;
}

function tablesNamed(stem: ComposedType | 'item'): Tables {
  return {
    stem,
    items: Prisma.raw(`${stem}s`),
    revisions: Prisma.raw(`${stem}_revisions`),
    owner: Prisma.raw(`${stem}_id`),
    type: Prisma.raw(stem === 'item' ? 'i.type' : `'${stem}'::text`),
    name: Prisma.raw(stem === 'page' ? 'r.path' : 'i.name'),
  };
}

/** For statements that work alike on every kind. The data kinds share one pair of tables. */
export function tablesOf(type: ItemType): Tables {
  return tablesNamed(isDataType(type) ? 'item' : type);
}

/** From what is built on to what builds. */
export const ALL_TABLES = (['layout', 'component', 'asset', 'page', 'item'] as const).map(tablesNamed);

/** One query over the items of every kind. `rank` counts the tables. */
export function acrossKinds(select: (tables: Tables, rank: number) => Prisma.Sql): Prisma.Sql {
  return Prisma.join(ALL_TABLES.map(select), ' UNION ALL ');
}
