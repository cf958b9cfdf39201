import { Button, CloseButton, Text } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { useCan } from '../../app/shell/me';
import { ActionDialog } from '../../ui/ActionDialog';
import { count } from '../../ui/words';
import type { BlockLists, Contents, Spot } from './block-lists';
import type { Block } from './block-type';
import { designersBlockIn, nameOf } from './blocks';
import classes from './blocks.module.css';

interface Removal {
  readonly entries: readonly Block[];
  readonly spot: Spot;
}

/** Removes blocks, and offers them back, newest first. Show `notice` below the blocks. */
export function useRemovals(
  blocks: BlockLists,
  save: (changes: Contents) => void,
  restore: (entries: readonly Block[], spot: Spot) => void,
): { remove: (entries: readonly Block[]) => void; notice: ReactNode } {
  const isDesigner = useCan('designer');
  const [removals, setRemovals] = useState<readonly Removal[]>([]);
  const [inDoubt, setInDoubt] = useState<readonly Block[]>();
  // The server takes some types of block from designers only, so nobody else can put one back.
  const canRestore = (block: Block): boolean => isDesigner || designersBlockIn([block]) === undefined;

  const removeNow = (entries: readonly Block[]): void => {
    const spot = blocks.spotOf(entries[0]?.id ?? '');
    const restorable = entries.filter(canRestore);
    save(blocks.remove(entries));
    if (spot !== undefined && restorable.length > 0)
      setRemovals([...removals, { entries: restorable, spot }]);
  };
  const last = removals.at(-1);
  const undo = ({ entries, spot }: Removal): void => {
    setRemovals(removals.slice(0, -1));
    restore(entries, spot);
  };

  const guarded = designersBlockIn(inDoubt ?? [])?.type ?? '';
  const notice = (
    <>
      {last !== undefined && (
        <div key={last.entries[0]?.id} role="status" className={classes.undo}>
          <Text size="sm" flex={1} truncate>
            Removed {describe(last.entries)}
          </Text>
          <Button size="compact-sm" autoFocus onClick={() => undo(last)}>
            Undo
          </Button>
          <CloseButton aria-label="Dismiss" onClick={() => setRemovals([])} />
        </div>
      )}
      {inDoubt !== undefined && (
        <ActionDialog
          title={`Remove a ${guarded} block?`}
          action="Remove"
          isDangerous
          onSubmit={() => Promise.resolve(inDoubt).then(removeNow)}
          onClose={() => setInDoubt(undefined)}
        >
          <Text size="sm">Only a designer can bring a {guarded} block back.</Text>
        </ActionDialog>
      )}
    </>
  );
  return {
    remove: (entries) => (entries.every(canRestore) ? removeNow(entries) : setInDoubt(entries)),
    notice,
  };
}

function describe([first, ...rest]: readonly Block[]): string {
  return first === undefined || rest.length > 0
    ? count(rest.length + 1, 'block')
    : `a block: ${nameOf(first)}`;
}
