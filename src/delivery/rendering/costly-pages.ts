import { LRUCache } from 'lru-cache';
import type { PageDefinition } from '../../engine/index.js';
import { takeTurn } from '../../platform/threads/turns.js';

/** The pages whose renders have lately used much of their budget. One that has been mended is forgotten in time. */
export class CostlyPages {
  readonly #keys = new LRUCache<string, true>({ max: 1_000, ttl: 600_000 });

  note(siteId: string, { data }: PageDefinition): void {
    this.#keys.set(siteId + data.path, true);
  }

  /** What a render must wait for, if anything. */
  turnFor(siteId: string, { data }: PageDefinition): Promise<void> | undefined {
    return this.#keys.size > 0 && this.#keys.has(siteId + data.path) ? takeTurn() : undefined;
  }
}
