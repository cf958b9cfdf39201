import { Button, CloseButton, Text } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { useCan } from '../../app/shell/me';
import { ActionDialog } from '../../ui/ActionDialog';
import { count } from '../../ui/words';
import type { BlockLists, Contents, Entry, Spot } from './block-lists';
import { kindOf } from './describe';
import classes from './blocks.module.css';

interface Removal {
  readonly entries: readonly Entry[];
  readonly spot: Spot;
}

/** Removes blocks, and offers them back, newest first. Show `notice` below the blocks. */
export function useRemovals(
  blocks: BlockLists,
  save: (changes: Contents) => void,
  restore: (entries: readonly Entry[], spot: Spot) => void,
): { remove: (entries: readonly Entry[]) => void; notice: ReactNode } {
  const isDesigner = useCan('designer');
  const [removals, setRemovals] = useState<readonly Removal[]>([]);
  const [inDoubt, setInDoubt] = useState<readonly Entry[]>();
  // The server takes template code from designers only, so nobody else can put it back.
  const canRestore = ({ block }: Entry): boolean => isDesigner || block.type !== 'template';

  const removeNow = (entries: readonly Entry[]): void => {
    const spot = blocks.spotOf(entries[0]?.key ?? '');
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

  const notice = (
    <>
      {last !== undefined && (
        <div key={last.entries[0]?.key} role="status" className={classes.undo}>
          <Text size="sm" flex={1} truncate>
            Removed {nameOf(last.entries)}
          </Text>
          <Button size="compact-sm" autoFocus onClick={() => undo(last)}>
            Undo
          </Button>
          <CloseButton aria-label="Dismiss" onClick={() => setRemovals([])} />
        </div>
      )}
      {inDoubt !== undefined && (
        <ActionDialog
          title="Remove a template block?"
          action="Remove"
          isDangerous
          onSubmit={() => Promise.resolve(inDoubt).then(removeNow)}
          onClose={() => setInDoubt(undefined)}
        >
          <Text size="sm">Only a designer can bring a template block back.</Text>
        </ActionDialog>
      )}
    </>
  );
  return {
    remove: (entries) => (entries.every(canRestore) ? removeNow(entries) : setInDoubt(entries)),
    notice,
  };
}

function nameOf([first, ...rest]: readonly Entry[]): string {
  return first === undefined || rest.length > 0
    ? count(rest.length + 1, 'block')
    : `a block: ${kindOf(first.block)}`;
}
