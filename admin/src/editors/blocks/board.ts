import { createContext, use } from 'react';
import type { ProblemDocument } from '../../app/api/client';
import type { BlockLists, Contents, Spot } from './block-lists';
import type { Block, Component, NewBlock } from './block-type';
import type { Aim } from './use-aim';

/** A placeholder, or one that has gone and left content behind. */
export interface Place {
  readonly id: string;
  readonly name: string;
}

/** What the parts of the blocks panel share. It stays the same during typing, so only one block is drawn again. */
export interface Board {
  readonly blocks: BlockLists;
  readonly placeholders: readonly Place[];
  readonly components: readonly Component[];
  readonly readOnly: boolean;
  /** Why the last save was refused. */
  readonly problem: ProblemDocument | undefined;
  /** Where the block that is being dragged would land. */
  readonly dropSpot: Spot | undefined;
  /** The id of the block that was added last. */
  readonly added: string | undefined;
  /** What to go to in the placeholder that is open. */
  readonly aim: Aim | undefined;
  readonly save: (changes: Contents) => void;
  /** It gets a new id, so it may be a copy. */
  readonly add: (block: NewBlock, spot: Spot) => void;
  readonly move: (entries: readonly Block[], spot: Spot) => void;
  readonly remove: (entries: readonly Block[]) => void;
  readonly select: (placeholderId: string | undefined, aim?: Aim) => void;
}

export const BoardContext = createContext<Board | undefined>(undefined);

export function useBoard(): Board {
  const board = use(BoardContext);
  if (board === undefined) throw new Error('useBoard was called outside the blocks panel.');
  return board;
}

export function endOf({ blocks }: Board, placeholderId: string): Spot {
  return { placeholderId, index: blocks.entriesIn(placeholderId).length };
}

/** One step up or down. From the end of a placeholder, that is into the next. */
export function stepFrom(board: Board, { placeholderId, index }: Spot, step: -1 | 1): Spot | undefined {
  if (board.blocks.entriesIn(placeholderId)[index + step] !== undefined)
    return { placeholderId, index: step < 0 ? index - 1 : index + 2 };
  const position = board.placeholders.findIndex(({ id }) => id === placeholderId);
  const next = position < 0 ? undefined : board.placeholders[position + step];
  if (next === undefined) return undefined;
  return step < 0 ? endOf(board, next.id) : { placeholderId: next.id, index: 0 };
}

export const rowId = (blockId: string): string => `block-${blockId}`;
export const gripId = (blockId: string): string => `grip-${blockId}`;
