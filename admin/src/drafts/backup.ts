/** Unsaved changes, kept in the browser so that they outlive a closed tab. Each open editor has an entry of its own. */

export interface PendingChange {
  readonly base: unknown;
  readonly mine: unknown;
}

export type PendingChanges = Record<string, PendingChange>;

export class Backup {
  readonly #prefix: string;
  readonly #key: string;

  constructor(owner: string, itemId: string) {
    this.#prefix = `masterpage-draft ${owner} ${itemId} `;
    this.#key = `${this.#prefix}${Date.now()} ${Math.random()}`;
  }

  /** False if the browser will not keep it, for want of room or permission. */
  write(changes: PendingChanges): boolean {
    try {
      if (Object.keys(changes).length === 0) localStorage.removeItem(this.#key);
      else localStorage.setItem(this.#key, JSON.stringify(changes));
      return true;
    } catch {
      return false;
    }
  }

  /** Takes over the newest entry that another editor of this item left. Older ones wait their turn. */
  adopt(): PendingChanges {
    try {
      const key = Object.keys(localStorage)
        .filter((candidate) => candidate.startsWith(this.#prefix) && candidate !== this.#key)
        .sort()
        .at(-1);
      if (key === undefined) return {};
      const changes = JSON.parse(localStorage.getItem(key) ?? '{}') as PendingChanges;
      localStorage.removeItem(key);
      this.write(changes);
      return changes;
    } catch {
      return {};
    }
  }
}
