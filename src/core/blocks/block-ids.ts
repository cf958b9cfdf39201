import { randomUUID } from 'node:crypto';
import type { PageContent } from '../items/revisions.js';
import { asWritten, type Block, blocksIn, mapBlocks, type NewBlock } from './blocks.js';
import { pairUp } from './pair-up.js';

/** Whether each block has an id of its own. */
export function hasIds(contents: readonly PageContent<NewBlock>[]): contents is readonly PageContent[] {
  const ids = blocksIn(contents).map(({ id }) => id);
  return new Set([undefined, ...ids]).size > ids.length;
}

/**
 * Gives each block that has no id of its own that of the block in `earlier` which it is a version of, or else a new
 * one. Of blocks that share an id, the first in the placeholder that had it keeps it.
 */
export function withIds(
  contents: readonly PageContent<NewBlock>[],
  earlier: readonly PageContent[],
): readonly PageContent[] {
  if (hasIds(contents)) return contents;
  const [given, olds] = [listed(contents), listed(earlier)];
  const homes = new Map(olds.map(({ id, placeholderId }) => [id, placeholderId]));
  const isAtHome = ({ id, placeholderId }: Listed): number => Number(homes.get(id) === placeholderId);
  const taken = new Set<string | undefined>();
  for (const block of given.toSorted((a, b) => isAtHome(b) - isAtHome(a))) {
    if (taken.has(block.id)) block.id = undefined;
    taken.add(block.id);
  }

  const places = pairUp(given, olds);
  let index = 0;
  // Not a whole UUID, since those in a block are taken for the ids of files.
  const identify = (block: NewBlock): Block => {
    const id = given[index]?.id ?? olds[places[index] ?? -1]?.id ?? randomUUID().slice(-12);
    index++;
    return { ...block, id };
  };
  return contents.map(({ placeholderId, blocks }) => ({
    placeholderId,
    blocks: mapBlocks(blocks, identify),
  }));
}

interface Listed {
  id: string | undefined;
  readonly placeholderId: string;
  readonly value: NewBlock;
}

function listed(contents: readonly PageContent<NewBlock>[]): Listed[] {
  return contents.flatMap(({ placeholderId, blocks }) =>
    blocksIn([{ blocks }]).map((block) => ({ id: block.id, placeholderId, value: asWritten(block) })),
  );
}
