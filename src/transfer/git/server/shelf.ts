import type { Arrival } from '../../../core/items/portable.js';
import type { Step } from '../../../core/publishing/steps.js';
import type { Content, Named } from './content.js';
import type { Change } from './push.schemas.js';

/** What a site has had under one name at one time. */
export interface State {
  /** A later state has a higher one. */
  readonly revision: number;
  /** Stands for the content, where that is costly to read. */
  readonly fingerprint?: string;
  /** The server wrote its source. */
  readonly isGenerated?: boolean;
  /** A copy from another site wrote it. */
  readonly isCopy?: boolean;
  readonly blobId?: string | undefined;
  content(): Promise<Content>;
}

/** All that one file stands for: an item, or for some kinds several. */
export interface Holding extends Named {
  readonly item: { readonly id: string; readonly version: number };
  readonly itemIds: readonly string[];
  readonly liveRevisionIds: readonly string[];
  readonly live: State | undefined;
  /** Undefined if there is no unpublished work. */
  readonly draft: (State & { readonly by: string; readonly at: string }) | undefined;
  /** What it has held before, the newest first. */
  earlier?(): AsyncIterable<State>;
}

export interface Saving {
  /** Of the change's bytes, if they are new. */
  readonly received?: object | undefined;
  readonly warn: Arrival<object>['warn'];
}

/** The items of one kind on one site, as files. */
export interface Shelf {
  /** All that a folder holds unasked, without `keys`. */
  find(keys?: readonly string[]): Promise<Holding[]>;
  /** Saves drafts, and returns the steps that publish the change. */
  save(change: Change, saving: Saving): Promise<Step[]>;
}
