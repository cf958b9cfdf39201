import { isSame } from '../drafts/merge';
import type { Block } from './block-type';

/** By placeholder id. Null shows the layout's default. */
export type Contents = Readonly<Record<string, readonly Block[] | null>>;
export type Lists = ReadonlyMap<string, readonly Block[]>;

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

  /** Takes in the contents of these placeholders, and returns all lists. */
  sync(contents: Contents): Lists {
    const lists = new Map(this.#lists);
    const shown = new Map([...lists.values()].flat().map((block) => [block.id, block]));
    const taken = new Set<string>();
    const takeIn = (given: Block): Block => {
      const block = withOwnId(given, taken);
      return this.#toShow(block, shown.get(block.id));
    };
    for (const [id, blocks] of Object.entries(contents)) {
      if (blocks === null) lists.delete(id);
      else lists.set(id, blocks.map(takeIn));
    }
    return (this.#lists = lists);
  }

  /** The same, for the whole page: a placeholder that is not mentioned has no content. */
  syncAll(contents: Contents): Lists {
    return this.sync({ ...Object.fromEntries([...this.#lists.keys()].map((id) => [id, null])), ...contents });
  }

  noteSaved(block: Block, stored: Block | undefined, warning: string | undefined): void {
    this.#receipts.set(block.id, { sent: block, stored, warning });
  }

  warningFor(id: string): string | undefined {
    return this.#receipts.get(id)?.warning;
  }

  entriesIn(placeholderId: string): readonly Block[] {
    return this.#lists.get(placeholderId) ?? [];
  }

  spotOf(id: string): Spot | undefined {
    for (const [placeholderId, entries] of this.#lists) {
      const index = entries.findIndex((entry) => entry.id === id);
      if (index >= 0) return { placeholderId, index };
    }
    return undefined;
  }

  update(block: Block): Contents {
    const spot = this.spotOf(block.id);
    if (spot === undefined) return {};
    return this.set(spot.placeholderId, this.entriesIn(spot.placeholderId).with(spot.index, block));
  }

  /** Puts blocks at a spot, taking them from wherever they are. */
  put(entries: readonly Block[], spot: Spot): Contents {
    const stays = ({ id }: Block): boolean => !entries.some((entry) => entry.id === id);
    const index = this.entriesIn(spot.placeholderId).slice(0, spot.index).filter(stays).length;
    const left = this.remove(entries);
    return {
      ...left,
      ...this.set(spot.placeholderId, this.entriesIn(spot.placeholderId).toSpliced(index, 0, ...entries)),
    };
  }

  /** A placeholder that loses its last block shows its default again. */
  remove(entries: readonly Block[]): Contents {
    let changes: Contents = {};
    for (const { id } of entries) {
      const spot = this.spotOf(id);
      if (spot === undefined) continue;
      const rest = this.entriesIn(spot.placeholderId).toSpliced(spot.index, 1);
      changes = { ...changes, ...this.set(spot.placeholderId, rest.length > 0 ? rest : null) };
    }
    return changes;
  }

  set(placeholderId: string, entries: readonly Block[] | null): Contents {
    const lists = new Map(this.#lists);
    if (entries === null) lists.delete(placeholderId);
    else lists.set(placeholderId, entries);
    this.#lists = lists;
    return { [placeholderId]: entries };
  }

  /** The block that is shown already, unless someone else has changed it. */
  #toShow(block: Block, shown: Block | undefined): Block {
    if (shown === undefined || shown === block) return block;
    const receipt = this.#receipts.get(block.id);
    if (isSame(shown, block) || (receipt?.sent === shown && isSame(receipt.stored, block))) return shown;
    this.#receipts.delete(block.id);
    return block;
  }
}

/** Keeping both sides of a conflict gives two blocks one id, and unsaved work from version 0.1.0 has none. */
function withOwnId(block: Block, taken: Set<string>): Block {
  const given = (block as Partial<Block>).id ?? 'block';
  let id = given;
  for (let copy = 2; taken.has(id); copy++) id = `${given.slice(0, 56)}-${copy}`;
  taken.add(id);
  return id === block.id ? block : { ...block, id };
}
