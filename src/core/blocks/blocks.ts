/** Blocks of any type: their schemas, the way to a block's type, and the walk over a tree of them. */
import { randomUUID } from 'node:crypto';
import { z } from 'zod';
import { BlockOutput, type Control, type Scope, type Template } from '../../engine/index.js';
import { paced } from '../../platform/threads/turns.js';
import type { PageContent } from '../items/revisions.js';
import type { BlockType, DataOf } from './block-type.js';
import { pairUp } from './pair-up.js';
import * as BLOCK_TYPES from './types/index.js';

type Schema = (typeof BLOCK_TYPES)[keyof typeof BLOCK_TYPES]['schema'];

/** A block that may be yet to get its id. */
export type NewBlock = DataOf<Schema> & { readonly id?: string | undefined };
/** A piece of a page's content, as it is stored. */
export type Block = NewBlock & { readonly id: string };

/** The blocks of one placeholder. */
export interface Holder<Given = NewBlock> {
  readonly blocks: readonly Given[];
}

const BlockId = z
  .string()
  .regex(/^[\w-]{1,64}$/, 'Use 1 to 64 letters from A to Z, digits, "_" and "-"')
  .describe('Unique within its page, and the same from one revision to the next.');

export const Block = schemaWith<Block>(BlockId).meta({ id: 'Block' });
export const NewBlock = schemaWith<NewBlock>(BlockId.optional())
  .describe('The server gives it an `id` if it has none, or one that another block of the page has.')
  .meta({ id: 'NewBlock' });

function schemaWith<Output>(id: z.ZodType): z.ZodType<Output> {
  const [first, ...rest] = Object.values(BLOCK_TYPES).map(({ schema }: { schema: z.ZodObject }) =>
    schema.extend({ id }).meta({ description: schema.description }),
  );
  return z.discriminatedUnion('type', [first as z.ZodObject, ...rest]) as z.ZodType as z.ZodType<Output>;
}

export function typeOf({ type }: Pick<NewBlock, 'type'>): BlockType<NewBlock> {
  return BLOCK_TYPES[type];
}

/** The types that not every editor may write. */
export const RESTRICTED_TYPES = Object.entries(BLOCK_TYPES).flatMap(([name, { role }]) => (role ? name : []));

/**
 * The one walk over blocks: it gives each to `change`, and then the blocks that it holds. Those are in its `contents`,
 * by placeholder, as a page's are. A `place` is such as "2" or "2.contents.left.0". Null leaves a block out.
 */
export function mapBlocks<From extends NewBlock, To>(
  blocks: readonly From[],
  change: (block: From, place: string) => To | null,
  prefix = '',
): To[] {
  const results: To[] = [];
  for (const [index, block] of blocks.entries()) {
    const result = change(block, `${prefix}${index}`);
    const held = (block as { contents?: Record<string, From[]> }).contents;
    const contents =
      held &&
      Object.entries(held).map(
        ([name, inner]) => [name, mapBlocks(inner, change, `${prefix}${index}.contents.${name}.`)] as const,
      );
    if (result !== null)
      results.push(contents ? { ...result, contents: Object.fromEntries(contents) } : result);
  }
  return results;
}

/** As mapBlocks, for a change that takes time. The blocks are changed one after another. */
export async function mapBlocksInTurn<From extends NewBlock, To>(
  blocks: readonly From[],
  change: (block: From, place: string) => Promise<To | null>,
): Promise<To[]> {
  const [visits, results] = [[] as [From, string][], new Map<string, To | null>()];
  mapBlocks(blocks, (block, place) => (visits.push([block, place]), null));
  for await (const [block, place] of paced(visits)) results.set(place, await change(block, place));
  return mapBlocks(blocks, (_, place) => results.get(place) ?? null);
}

/** Every block at any depth, in the order of the walk. */
export function blocksIn<Given extends NewBlock>(contents: readonly Holder<Given>[]): Given[] {
  const found: Given[] = [];
  for (const { blocks } of contents) mapBlocks(blocks, (block) => (found.push(block), null));
  return found;
}

export function templateSourcesIn(contents: readonly Holder[]): string[] {
  return blocksIn(contents).flatMap((block) => typeOf(block).source?.(block) ?? []);
}

export function changed<Given extends NewBlock>(block: Given, changes: Partial<NewBlock> | undefined): Given {
  return changes === undefined ? block : { ...block, ...changes };
}

/** What its author wrote, by which two blocks are the same or differ. */
export function asWritten(block: NewBlock): NewBlock {
  // Ten times as fast as a spread that adds members.
  return Object.assign({}, block, { id: undefined, links: undefined });
}

/** A page's blocks for one placeholder. A block that holds others renders them itself. */
export class BlocksTemplate implements Template {
  constructor(
    readonly blocks: readonly NewBlock[],
    private readonly placeholder: string,
  ) {}

  instantiateIn(container: Control, scope: Scope): void {
    const output = new BlockOutput(container, scope, this.placeholder, this.blocks);
    for (const block of this.blocks) typeOf(block).render(block, output);
  }
}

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

  const places = olds.length === 0 ? [] : pairUp(given, olds);
  let index = 0;
  // Not a whole UUID, since those in a block are taken for the ids of files.
  const identify = (block: NewBlock): Block => {
    const id = given[index]?.id ?? olds[places[index] ?? -1]?.id ?? randomUUID().slice(-12);
    index++;
    return 'id' in block ? { ...block, id } : { id, ...block };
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
