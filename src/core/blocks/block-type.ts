import type { z } from 'zod';
import type { BlockOutput, PropertyValues, TemplateLibrary } from '../../engine/index.js';
import type { Role } from '../../platform/http/actor.js';
import type { Problem } from '../../platform/http/problem.js';
import type { Change } from '../renames/rename-content.js';
import type { Work } from '../work/work.js';
import type { BoundLinks, Rewrite } from './links.js';
import type { ElementAllowance } from './rich-text/parse-html.js';

/** All that is particular to one type of block. What rewrites a block returns only the fields that it changes. */
export interface BlockType<Data> {
  render(block: Data, output: BlockOutput): void;
  /** What a comparison of two revisions shows. The block as JSON if absent. */
  diffText?(block: Data): string;
  /** The words that search finds it by. It may stop once past `most` characters. */
  searchText?(block: Data, library: TemplateLibrary, most: number): string;
  /** What the public JSON shows beside its `id` and `type`. All its fields if absent. */
  publicFields?(block: Data): object;

  /** Who may write or copy one. Any editor may keep, move and remove it. */
  readonly role?: Role;
  /** Makes it safe to store. Null leaves it out. */
  sanitise?(block: Data, saving: Saving): Promise<Partial<Data> | null>;
  /** Throws to refuse it. A block that the page holds already is kept all the same. */
  check?(block: Data, saving: Saving): void;
  /** Something of the site's that it names by id, and that must exist when a page first names it. */
  readonly target?: {
    idOf(block: Data): string;
    findAmong(ids: string[], work: Work): Promise<{ id: string }[]>;
    notFound(id: string): Problem;
  };

  /** Its links to pages of the site, which follow those pages when they move. */
  rewriteLinks?(block: Data, rewrite: Rewrite, library: TemplateLibrary): Partial<Data>;
  rename?(block: Data, renaming: Renaming): Partial<Data> | Promise<Partial<Data>>;

  /** The HTML that it holds, which visitors get unchanged but for links and images. */
  html?(block: Data): string;
  /** The template source that it holds, which is limited in size and compiled ahead of a render. */
  source?(block: Data): string;
  /** The component that it places. */
  component?(block: Data): { readonly name: string; readonly properties: PropertyValues };
}

/** What a type can ask of the save that one of its blocks is in. */
export interface Saving {
  readonly work: Work;
  /** How errors in its source name the block. */
  readonly label: string;
  /** The page's. */
  readonly codeBehind: string | null;
  /** Its author is still typing. */
  readonly allowUnfinished: boolean;
  readonly elements: ElementAllowance;
  warn(message: string): void;
  /** Passes if `check` does with the drafts or with what is live. */
  checkAgainstDesign(check: (library: TemplateLibrary) => void): void;
}

/** A rename, and what it does to the things that a block can hold. */
export interface Renaming {
  readonly change: Change;
  inSource(source: string): Promise<string>;
  inValues(values: PropertyValues): PropertyValues;
}

/** The server adds `links` to what the schema accepts. */
export type DataOf<Schema> = z.output<Schema> & { readonly links?: BoundLinks | undefined };

/** The schema is of what authors write, without the `id` that every block has. */
export function defineBlockType<Schema extends z.ZodObject>(
  schema: Schema,
  type: BlockType<DataOf<Schema>>,
): BlockType<DataOf<Schema>> & { readonly schema: Schema } {
  return { ...type, schema };
}
