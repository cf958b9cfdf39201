/** What is particular to one kind of plain data. Its revisions, trash, releases, rollback and routes follow from this. */
import type { z } from 'zod';
import type { Role } from '../../platform/http/actor.js';
import type { Problem } from '../../platform/http/problem.js';
import type { DataChange } from '../items/data-store.js';
import type { Kind, Named } from '../items/kind.js';
import type { Portable } from '../items/portable.js';
import type { State } from '../references/dependants.js';
import type { Reference } from '../references/references.js';
import type { Site } from '../site/site.js';
import type { Work } from '../work/work.js';

export interface DataEntry<Content> extends Pick<Kind, 'route' | 'editedBy' | 'deletedBy'> {
  readonly problems?: Kind['problems'];
  readonly type: string;
  /** The type, if absent. */
  readonly noun?: string;
  /** The most that a site may have. */
  readonly most?: number;
  /** The content as the API gives it. */
  readonly schema: z.ZodObject;
  /** The bodies of the routes that create and change one. Without a body, the kind has no such route, or one of its own. */
  readonly bodies?: { readonly create?: z.ZodType<object>; readonly update?: z.ZodType<object> };
  /** The routes that it does not get from the table of kinds. */
  readonly without?: readonly ('list' | 'delete')[];
  /** What the API says of each item besides its content, in the order of the ids. */
  readonly facts?: {
    readonly schema: z.ZodObject;
    of(work: Work, ids: readonly string[]): Promise<object[]>;
  };
  /** The fields whose new values the audit log records. */
  readonly audited?: readonly (keyof Content & string)[];
  nameOf(content: Content): string;
  /** What no two items share: the case-folded name if absent. Null lets names repeat. */
  keyOf?(content: Content): string | null;
  /** What it points at. */
  references?(content: Content): Reference[];
  /** How others point at it, besides by its id. By its type and its key, if absent. */
  knownAs?(content: Content): Reference[];
  /** Any page may show it without naming it, so an impact report tries them all. */
  readonly isSiteWide?: boolean;
  /** For what renders read from the site's own row: that row with the change made. */
  siteWith?(site: Site, change: DataChange<Content>): Site;
  /** The refusal of a key that `holder` has. */
  keyTaken?(holder: Named): Problem;
  /** Checks a body and makes content of it. If absent, the body's fields replace those of `previous`. */
  fromBody?(work: Work, body: never, previous: Content | undefined): Promise<Content>;
  /** If absent, the API gives the content as it is stored. */
  show?(work: Work, contents: readonly Content[]): Promise<object[]>;
  /** The role that changing one's key needs, if that is more than editing it. */
  readonly renamedBy?: Role;
  /** Otherwise, to unpublish one is to move it to the trash. */
  readonly canBeUnpublished?: boolean;
  /** With this, the kind also goes live from a folder or another server. */
  readonly portable?: Portable<Content>;
  /** Runs first in any release, a save's or a rollback's too, once the pointers have moved. It announces what visitors will see. */
  apply(work: Work, changes: readonly DataChange<Content>[]): Promise<void> | void;
  /**
   * Runs last, when all of the release is live: for checks against the site that results, and for carrying names.
   * `states` are the versions of other items whose use of one keeps it from going.
   */
  settle?(work: Work, changes: readonly DataChange<Content>[], states: readonly State[]): Promise<void>;
}
