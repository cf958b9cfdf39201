import type { Schemas } from '../../app/api/client';
import { isSame } from '../drafts/merge';

export type Block = Schemas['NewBlock'];

/** A block with a key that follows it through edits, moves and saves. */
export interface Entry {
  readonly key: string;
  readonly block: Block;
}

/** By placeholder id. Null shows the layout's default. */
export type Contents = Readonly<Record<string, readonly Block[] | null>>;
export type Lists = ReadonlyMap<string, readonly Entry[]>;

/** The gap before the block at `index` of a placeholder. */
export interface Spot {
  readonly placeholderId: string;
  readonly index: number;
}

/** What the server made of a block. */
interface Receipt {
  readonly sent: Block;
  readonly stored: Block | undefined;
  readonly warning: string | undefined;
}

/**
 * The blocks as the editor shows them. Each change returns the contents to save. A block that comes back from the
 * sanitiser stays as it was typed, so that saving never disturbs typing.
 */
export class BlockLists {
  #lists: Lists = new Map();
  readonly #receipts = new Map<string, Receipt>();
  #keys = 0;

  /** Takes in the contents of these placeholders, and returns all lists. */
  sync(contents: Contents): Lists {
    const lists = new Map(this.#lists);
    for (const [id, blocks] of Object.entries(contents)) {
      if (blocks === null) lists.delete(id);
      else lists.set(id, this.#match(lists.get(id) ?? [], blocks));
    }
    return (this.#lists = lists);
  }

  /** The same, for the whole page: a placeholder that is not mentioned has no content. */
  syncAll(contents: Contents): Lists {
    return this.sync({ ...Object.fromEntries([...this.#lists.keys()].map((id) => [id, null])), ...contents });
  }

  noteSaved({ key, block }: Entry, stored: Block | undefined, warning: string | undefined): void {
    this.#receipts.set(key, { sent: block, stored, warning });
  }

  warningFor(key: string): string | undefined {
    return this.#receipts.get(key)?.warning;
  }

  create(block: Block): Entry {
    return { key: `block-${++this.#keys}`, block };
  }

  entriesIn(placeholderId: string): readonly Entry[] {
    return this.#lists.get(placeholderId) ?? [];
  }

  spotOf(key: string): Spot | undefined {
    for (const [placeholderId, entries] of this.#lists) {
      const index = entries.findIndex((entry) => entry.key === key);
      if (index >= 0) return { placeholderId, index };
    }
    return undefined;
  }

  update(key: string, block: Block): Contents {
    const spot = this.spotOf(key);
    if (spot === undefined) return {};
    return this.set(spot.placeholderId, this.entriesIn(spot.placeholderId).with(spot.index, { key, block }));
  }

  /** Puts entries at a spot, taking them from wherever they are. */
  put(entries: readonly Entry[], spot: Spot): Contents {
    const stays = ({ key }: Entry): boolean => !entries.some((entry) => entry.key === key);
    const index = this.entriesIn(spot.placeholderId).slice(0, spot.index).filter(stays).length;
    const left = this.remove(entries);
    return {
      ...left,
      ...this.set(spot.placeholderId, this.entriesIn(spot.placeholderId).toSpliced(index, 0, ...entries)),
    };
  }

  /** A placeholder that loses its last block shows its default again. */
  remove(entries: readonly Entry[]): Contents {
    let changes: Contents = {};
    for (const { key } of entries) {
      const spot = this.spotOf(key);
      if (spot === undefined) continue;
      const rest = this.entriesIn(spot.placeholderId).toSpliced(spot.index, 1);
      changes = { ...changes, ...this.set(spot.placeholderId, rest.length > 0 ? rest : null) };
    }
    return changes;
  }

  set(placeholderId: string, entries: readonly Entry[] | null): Contents {
    const lists = new Map(this.#lists);
    if (entries === null) lists.delete(placeholderId);
    else lists.set(placeholderId, entries);
    this.#lists = lists;
    return { [placeholderId]: entries?.map(({ block }) => block) ?? null };
  }

  /** Blocks keep their keys if they are unchanged, and the rest take over those left, in order. */
  #match(entries: readonly Entry[], blocks: readonly Block[]): readonly Entry[] {
    const free = new Set(entries);
    const claim = (fits: (entry: Entry) => boolean): Entry | undefined => {
      for (const entry of free) if (fits(entry) && free.delete(entry)) return entry;
      return undefined;
    };
    const unchanged = blocks.map((block) => claim((entry) => this.#standsFor(entry, block)));
    return blocks.map((block, index) => {
      if (unchanged[index] !== undefined) return unchanged[index];
      const changed = claim((entry) => entry.block.type === block.type);
      if (changed === undefined) return this.create(block);
      this.#receipts.delete(changed.key);
      return { key: changed.key, block };
    });
  }

  #standsFor({ key, block }: Entry, other: Block): boolean {
    if (block === other || isSame(block, other)) return true;
    const receipt = this.#receipts.get(key);
    return receipt?.sent === block && isSame(receipt.stored, other);
  }
}
