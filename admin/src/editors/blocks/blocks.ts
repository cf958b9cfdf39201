/** Blocks of any type: the way to a block's type, and the walk over a tree of them. */
import type { Block, BlockOf, BlockType, NewBlock } from './block-type';
import * as types from './types';

const TABLE = types satisfies { [Type in Block['type']]: BlockType<BlockOf<Type>> } as object as Record<
  Block['type'],
  BlockType<Block>
>;

export const BLOCK_TYPES: readonly BlockType<Block>[] = Object.values(TABLE).sort(
  (one, other) => one.position - other.position,
);

export function typeOf({ type }: Block): BlockType<Block> {
  return TABLE[type];
}

export function isBlockList(value: unknown): value is Block[] {
  return (
    Array.isArray(value) && value.every((item?: Partial<Block>) => Object.hasOwn(TABLE, item?.type ?? ''))
  );
}

/** The one walk over blocks: it changes a block, and then those that it holds in `contents`, by placeholder. */
function mapBlock<From extends NewBlock, To>(block: From, change: (block: From) => To): To {
  const result = change(block);
  const held = (block as { contents?: Record<string, From[]> }).contents;
  if (held === undefined) return result;
  const contents = Object.entries(held).map(
    ([name, inner]) => [name, inner.map((one) => mapBlock(one, change))] as const,
  );
  return { ...result, contents: Object.fromEntries(contents) };
}

/** Every block at any depth. */
export function blocksIn(blocks: readonly Block[]): Block[] {
  const found: Block[] = [];
  for (const block of blocks) mapBlock(block, (one) => (found.push(one), one));
  return found;
}

/** For a block that is added or copied. It has its id from the start, so saving it never replaces its editor. */
export function withNewIds(block: NewBlock): Block {
  // randomUUID is missing over plain HTTP.
  const newId = (): string =>
    Array.from(crypto.getRandomValues(new Uint32Array(2)), (part) => part.toString(36)).join('');
  return mapBlock(block, (one) => ({ ...one, id: newId() }));
}

/** The first block, of these or inside them, that only a designer may write. */
export function designersBlockIn(blocks: readonly Block[]): Block | undefined {
  return blocksIn(blocks).find((block) => typeOf(block).role === 'designer');
}

export function nameOf(block: Block): string {
  return typeOf(block).ownName?.(block) ?? typeOf(block).name;
}

/** "Image", or "Component card". */
export function fullNameOf(block: Block): string {
  return [typeOf(block).name, typeOf(block).ownName?.(block) ?? []].flat().join(' ');
}

export function summaryOf(block: Block): string {
  return typeOf(block).summary(block).slice(0, 120);
}
