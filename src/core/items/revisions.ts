import type { Name, PageOptions, PropertyDefinition, PropertyValues } from '../../engine/index.js';
import type { Block } from '../blocks/blocks.js';
import type { PageDetails } from '../pages/page-details.js';
import type { Reference } from '../references/references.js';

/** Revisions are immutable plain data, so they can be cached by id and sent to another thread. */
export interface Revision {
  readonly id: string;
  readonly number: number;
  /** The number of the edit it stands for: its own, unless the server derived it for a rename or a move. */
  readonly origin: number;
  readonly note: string;
  readonly description: string;
  /** The name of a class that the application has registered, or once had. */
  readonly codeBehind: string | null;
  readonly createdBy: string;
  /** ISO 8601. */
  readonly createdAt: string;
}

export interface Placeholder extends Name {
  readonly id: string;
}

export interface LayoutRevision extends Revision {
  readonly parentId: string | null;
  readonly source: string;
  readonly sourceGenerated: boolean;
  readonly placeholderCount: number;
  /** The custom fields that its pages have. */
  readonly fields: readonly PropertyDefinition[];
  readonly placeholders: readonly Placeholder[];
  /** The parent's placeholders that it fills, under the names its source uses. */
  readonly contents: readonly Placeholder[];
  /** At least those to components and assets. */
  readonly references: readonly Reference[];
}

/** Whether the placeholder comes from the revision's count rather than from a name in its source. */
export function isNumbered({ key }: Placeholder, revision: LayoutRevision): boolean {
  return Number(/^contentplaceholder([1-9]\d*)$/.exec(key)?.[1] ?? Infinity) <= revision.placeholderCount;
}

/** A root layout with nothing in it, for checks that need a revision which is never stored. */
export const BARE_LAYOUT: LayoutRevision = {
  id: '',
  number: 0,
  origin: 0,
  note: '',
  description: '',
  codeBehind: null,
  createdBy: '',
  createdAt: '',
  parentId: null,
  source: '',
  sourceGenerated: true,
  placeholderCount: 0,
  fields: [],
  placeholders: [],
  contents: [],
  references: [],
};

export interface ComponentRevision extends Revision {
  readonly source: string;
  readonly properties: readonly PropertyDefinition[];
  /** At least those to components and assets. */
  readonly references: readonly Reference[];
}

/** Without its source, which is large, and which no render needs. */
export interface AssetRevision extends Revision {
  readonly codeBehind: null;
  readonly fingerprint: string;
  /** Of its source, in bytes. */
  readonly size: number;
  /** Relative URLs, as its source has them. */
  readonly imports: readonly string[];
}

export interface PageContent<Given = Block> {
  readonly placeholderId: string;
  readonly blocks: readonly Given[];
}

export type ChosenOptions = { readonly [Key in keyof PageOptions]?: NonNullable<PageOptions[Key]> };

/** What can be said of a page revision without reading its blocks. */
export interface PageOutline extends Pick<
  PageRevision,
  'id' | 'origin' | 'pageId' | 'path' | 'layoutId' | 'codeBehind' | 'options'
> {
  readonly contents: readonly {
    readonly placeholderId: string;
    readonly blocks: { readonly length: number };
  }[];
}

export interface PageRevision extends Revision {
  readonly pageId: string;
  readonly pageCreatedAt: string;
  readonly firstPublishedAt: string | null;
  /** When its `origin` was saved. */
  readonly editedAt: string;
  readonly path: string;
  readonly title: string;
  readonly locale: string;
  readonly layoutId: string;
  /** Only those that were chosen. The rest are left to the code-behind class, and then to the defaults. */
  readonly options: ChosenOptions;
  readonly details: Partial<PageDetails>;
  readonly fields: PropertyValues;
  readonly contents: readonly PageContent[];
}

/** A component's properties, or a layout's fields. */
export function declaredBy(
  revision?: Pick<ComponentRevision, 'properties'> | Pick<LayoutRevision, 'fields'>,
): readonly PropertyDefinition[] {
  return revision === undefined ? [] : 'properties' in revision ? revision.properties : revision.fields;
}
