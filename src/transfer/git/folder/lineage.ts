/**
 * Which pushes a folder builds on, where its lock does not name them. Who made a push is no evidence, since an
 * outdated clone has the same token as a current one.
 */
import { itemKey, type Named } from '../server/content.js';
import {
  type CreatePush,
  type LastPush,
  MOST_PUSHED_ANCESTORS,
  type PushedCommit,
} from '../server/push.schemas.js';
import type { Conflict } from './errors.js';
import type { Head } from './git.js';

export class Lineage {
  /** A commit that has been pushed and comes after the one checked out. */
  readonly newer: PushedCommit | undefined;
  /** The nearest first. */
  readonly #history: ReadonlySet<string>;
  /** What pushed commits of the history have taken in, with those commits. */
  readonly #inherited = new Map<string, string[]>();
  readonly #shown = new Set<string>();

  constructor(
    private readonly folderId: string,
    readonly head: Head | undefined,
    commits: readonly PushedCommit[],
    /** The id of what this very process has pushed. */
    private readonly ownPush: string | undefined,
  ) {
    const history = new Set(head?.history);
    const ours = commits.filter(({ folder }) => folder === folderId);
    // A shallow clone's history goes on where that of a pushed commit in it does.
    for (const { commit, ancestors, buildsOn } of ours) {
      if (!history.has(commit)) continue;
      for (const ancestor of ancestors) history.add(ancestor);
      for (const key of buildsOn) this.#inherited.set(key, [...(this.#inherited.get(key) ?? []), commit]);
    }
    this.#history = history;
    this.newer = ours.find(({ ancestors }) => ancestors.includes(head?.commit ?? ''));
  }

  /** Why git does not show that the folder builds on another clone's push. */
  get gap(): Conflict['git'] {
    if (this.head === undefined) return 'absent';
    return this.newer !== undefined ? 'older-commit' : this.head.isShallow ? 'shallow' : 'lacks-commit';
  }

  includes(item: Named, push: LastPush): boolean {
    const key = keyOf(item, push.id);
    return this.#shown.has(key) || push.id === this.ownPush || this.#isInHistory(item, push);
  }

  /** For evidence from elsewhere. */
  add(item: Named, push: LastPush): void {
    this.#shown.add(keyOf(item, push.id));
  }

  /** The file is that of an older commit than one that was pushed, and no pull has been made since. */
  isSuperseded(item: Named): boolean {
    return this.newer !== undefined && this.head?.isLockCommitted === true && this.#isCommitted(item);
  }

  /** What the server is to remember of the commit, given each item's last push and whether its file is as pushed. */
  describe(pushes: readonly { item: Named; id: string; isHeld: boolean }[]): CreatePush['head'] {
    if (this.head === undefined) return undefined;
    const buildsOn = pushes
      .filter(
        ({ item, id, isHeld }) => (isHeld && this.#isCommitted(item)) || this.#inherited.has(keyOf(item, id)),
      )
      .map(({ item, id }) => keyOf(item, id));
    const ancestors = [...this.#history].slice(1, 1 + MOST_PUSHED_ANCESTORS);
    return { commit: this.head.commit, ancestors, buildsOn };
  }

  #isCommitted(item: Named): boolean {
    return this.head?.uncommitted.has(itemKey(item)) === false;
  }

  #isInHistory(item: Named, { id, folder, commit }: LastPush): boolean {
    const commits = [
      ...(this.#inherited.get(keyOf(item, id)) ?? []),
      ...(commit !== null && folder === this.folderId && this.#history.has(commit) ? [commit] : []),
    ];
    // Two clones of one commit can differ in a file that git ignores, and neither is the later.
    const isIgnored = this.head?.ignored.has(itemKey(item)) === true;
    return commits.some((one) => !isIgnored || one !== this.head.commit);
  }
}

function keyOf(item: Named, pushId: string): string {
  return `${pushId.slice(0, 8)} ${itemKey(item)}`;
}
