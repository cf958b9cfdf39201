/** What a site's files convert to, before anything is stored. */
import type { NewBlock } from '../../../core/blocks/blocks.js';
import type { ChosenOptions } from '../../../core/items/revisions.js';
import type { PropertyDefinition, SiteData } from '../../../engine/index.js';
import type { SourceFolder } from '../reading/source-folder.js';
import type { TextReader } from '../reading/text-reader.js';
import type { Report } from './report.js';

export interface Planned {
  /** What a later import knows it again by. */
  readonly key: string;
  /** The file that it comes from. */
  readonly file: string;
}

export interface PlannedTemplate extends Planned {
  readonly name: string;
  readonly source: string;
}

export interface PlannedComponent extends PlannedTemplate {
  readonly properties: readonly PropertyDefinition[];
}

export interface PlannedLayout extends PlannedTemplate {
  /** A name, as is a page's layout. */
  readonly parent: string | null;
  readonly fields: readonly PropertyDefinition[];
  /** It is what several pages have in common, and not a file of its own. */
  readonly isProposed: boolean;
}

export interface PlannedPage extends Planned {
  readonly path: string;
  readonly title: string;
  readonly description: string;
  readonly locale: string;
  readonly layout: string;
  readonly options: ChosenOptions;
  readonly fields: Readonly<Record<string, string>>;
  readonly contents: readonly (readonly [placeholder: string, blocks: readonly NewBlock[]])[];
  /** Why it is not to be published, if so. */
  readonly heldBack?: 'private' | 'error' | undefined;
  /** What kept visitors from a private page, with its place. */
  readonly reason?: string | undefined;
}

export interface PlannedMenuItem {
  readonly label: string;
  /** From the site's root, or a whole address. Absent for a heading. */
  readonly url: string | undefined;
  readonly description: string;
  readonly children: readonly PlannedMenuItem[];
}

export interface SitePlan {
  readonly kind: 'web-forms' | 'html';
  /** Each list has an item after those that it builds on. */
  readonly components: readonly PlannedComponent[];
  readonly layouts: readonly PlannedLayout[];
  readonly pages: readonly PlannedPage[];
  readonly menus: readonly {
    readonly name: string;
    readonly file: string;
    readonly items: readonly PlannedMenuItem[];
  }[];
  readonly strings: readonly { readonly locale: string; readonly source: string; readonly text: string }[];
  /** Stylesheets by theme, as paths of files. */
  readonly themes: ReadonlyMap<string, readonly string[]>;
  /** The names that answer for their folder, best first. */
  readonly defaultDocuments: readonly string[];
  /** Whether every page answered without its ending too. */
  readonly hasShortAddresses: boolean;
  /** The text of each file that was converted, by its path. None of them is served as it is. */
  readonly texts: ReadonlyMap<string, string>;
  /** Whether a visitor had to sign in for the file. */
  isPrivate(path: string): boolean;
  /** A converted file with its code, and the part of it that only signed-in visitors saw. Conversion may drop their URLs. */
  originalsOf?(path: string): { readonly whole: string; readonly forMembers: string } | undefined;
}

/** What a converter works from and for. */
export interface Conversion {
  readonly folder: SourceFolder;
  /** All that was sent, and where in that the site's folder is. */
  readonly archive: SourceFolder;
  readonly root: string;
  readonly reader: TextReader;
  readonly report: Report;
  readonly site: SiteData;
  readonly basePath: string;
  /** For pages whose own master cannot be found: a file. */
  readonly master: string | undefined;
  /** A page is public unless it can be told that it was not. */
  readonly assumesPublic: boolean;
  /** The name that an earlier import gave it, or else a free one like `wanted`. The same key gets the same name. */
  nameFor(type: 'layout' | 'component' | 'asset', key: string, wanted: string): string;
  /** Undefined, once reported, if no page can be at the file's address. */
  pathFor(file: string): string | undefined;
  readonly progress: (step: 'reading' | 'converting', done: number, total: number) => void;
}
