/** Unsaved changes, kept in the browser so that they outlive a closed tab. Each open editor has an entry of its own. */
import type { PendingChanges } from './pending';

export class Backup {
  readonly #prefix: string;
  readonly #key: string;
  #isStored = false;

  constructor(owner: string, itemId: string) {
    this.#prefix = `masterpage-draft ${owner} ${itemId} `;
    this.#key = `${this.#prefix}${Date.now()} ${Math.random()}`;
  }

  /** False if the browser will not keep it, for want of room or permission. */
  write(changes: PendingChanges): boolean {
    try {
      const isEmpty = Object.keys(changes).length === 0;
      if (isEmpty) localStorage.removeItem(this.#key);
      else localStorage.setItem(this.#key, JSON.stringify(changes));
      this.#isStored = !isEmpty;
      return true;
    } catch {
      this.#isStored = false;
      return false;
    }
  }

  /** Whether another editor has adopted what was last written. */
  get isTakenOver(): boolean {
    return this.#isStored && localStorage.getItem(this.#key) === null;
  }

  /** Takes over the newest entry that another editor of this item left. Older ones wait their turn. */
  adopt(): PendingChanges {
    for (const key of this.#others()) {
      const changes = parse(localStorage.getItem(key));
      localStorage.removeItem(key);
      if (changes === undefined) continue;
      this.write(changes);
      return changes;
    }
    return {};
  }

  #others(): string[] {
    try {
      return Object.keys(localStorage)
        .filter((key) => key.startsWith(this.#prefix) && key !== this.#key)
        .sort()
        .reverse();
    } catch {
      return [];
    }
  }
}

/** Undefined for a damaged entry. */
function parse(text: string | null): PendingChanges | undefined {
  try {
    const changes = JSON.parse(text ?? '') as PendingChanges;
    return Object.values(changes).every((change) => 'mine' in change) ? changes : undefined;
  } catch {
    return undefined;
  }
}
