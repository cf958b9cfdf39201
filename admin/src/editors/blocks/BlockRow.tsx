import { useDraggable, useDroppable } from '@dnd-kit/core';
import { ActionIcon } from '@mantine/core';
import { IconGripVertical } from '@tabler/icons-react';
import {
  type KeyboardEvent,
  memo,
  type PointerEventHandler,
  type ReactNode,
  useEffect,
  useState,
} from 'react';
import { ProblemAlert } from '../../ui/ProblemAlert';
import { AddBlock } from './AddBlock';
import type { Entry } from './block-lists';
import { BlockBody } from './BlockBody';
import { BlockMenu } from './BlockMenu';
import { BlockSummary } from './BlockSummary';
import { gripId, type Place, stepFrom, useBoard } from './board';
import { BLOCK_ICONS, kindOf, lackOf } from './describe';
import classes from './blocks.module.css';

export const MOVE_HINT_ID = 'block-move-hint';

interface BlockRowProps {
  entry: Entry;
  place: Place;
  index: number;
  isOpen: boolean;
  /** The server's, from the last save. */
  warning: string | undefined;
}

/** In the next frame, after an opening placeholder has scrolled to its top. */
function focusFirstButton(row: HTMLElement | null): void {
  requestAnimationFrame(() => row?.querySelector('button')?.focus());
}

export const BlockRow = memo(function BlockRow({
  entry,
  place,
  index,
  isOpen,
  warning,
}: BlockRowProps): ReactNode {
  const board = useBoard();
  const { key, block } = entry;
  const spot = { placeholderId: place.id, index };
  const { setNodeRef: dragRef, listeners, isDragging } = useDraggable({ id: key, data: entry });
  const { setNodeRef: dropRef } = useDroppable({ id: key, data: spot });
  const label = `${kindOf(block)}, block ${index + 1} of ${place.name}`;
  const problem = board.problem?.field === `contents.${place.id}.${index}` ? board.problem : undefined;
  const Picture = BLOCK_ICONS[block.type];

  const [isAdding, setAdding] = useState(false);
  // Left on, the buttons would take the focus when the placeholder next opens.
  useEffect(() => (isOpen ? () => setAdding(false) : undefined), [isOpen]);
  const addBelow = (): void => {
    if (!isOpen) board.select(place.id);
    setAdding(true);
  };

  const moveByKey = (event: KeyboardEvent): void => {
    if (event.key !== 'ArrowUp' && event.key !== 'ArrowDown') return;
    event.preventDefault();
    const next = stepFrom(board, spot, event.key === 'ArrowUp' ? -1 : 1);
    if (next !== undefined) board.move([entry], next);
  };
  const heading = (
    <>
      <Picture size={15} stroke={1.75} aria-hidden />
      <span className={classes.kind}>{kindOf(block)}</span>
    </>
  );

  return (
    <li
      ref={dropRef}
      id={key}
      aria-label={label}
      className={classes.block}
      data-dragged={isDragging || undefined}
      data-drop={
        board.dropSpot?.placeholderId === place.id && board.dropSpot.index === index ? '' : undefined
      }
    >
      <div ref={dragRef} className={classes.blockHead}>
        {!board.readOnly && (
          <ActionIcon
            id={gripId(key)}
            variant="subtle"
            color="gray"
            size={24}
            className={classes.grip}
            aria-label={`Move ${label}`}
            aria-describedby={MOVE_HINT_ID}
            onPointerDown={listeners?.onPointerDown as PointerEventHandler}
            onKeyDown={moveByKey}
          >
            <IconGripVertical size={15} aria-hidden />
          </ActionIcon>
        )}
        {isOpen ? (
          <div className={classes.blockName}>{heading}</div>
        ) : (
          // The placeholder's own button is the way there by keyboard.
          <button
            tabIndex={-1}
            className={classes.blockName}
            onClick={() => board.select(place.id, index === 0 ? undefined : { key })}
          >
            {heading}
            <span className={classes.summary}>
              <BlockSummary block={block} />
            </span>
          </button>
        )}
        {!board.readOnly && (
          <BlockMenu entry={entry} spot={spot} label={label} isAdding={isAdding} onAddBelow={addBelow} />
        )}
      </div>
      {isOpen && <BlockBody entry={entry} label={label} problem={problem} />}
      <div role="status" className={classes.warning}>
        {lackOf(block, board.components) ?? warning}
      </div>
      <ProblemAlert problem={problem} />
      {isAdding && isOpen && (
        <div ref={focusFirstButton} className={classes.below}>
          <AddBlock spot={{ ...spot, index: index + 1 }} onAdded={() => setAdding(false)} />
        </div>
      )}
    </li>
  );
});
