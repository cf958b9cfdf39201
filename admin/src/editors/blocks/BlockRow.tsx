import { useDraggable, useDroppable } from '@dnd-kit/core';
import { ActionIcon, Skeleton } from '@mantine/core';
import { IconGripVertical } from '@tabler/icons-react';
import {
  type KeyboardEvent,
  memo,
  type PointerEventHandler,
  type ReactNode,
  useEffect,
  useState,
} from 'react';
import { Deferred } from '../../ui/Deferred';
import { ProblemAlert } from '../../ui/ProblemAlert';
import { AddBlock } from './AddBlock';
import type { Block } from './block-type';
import { BlockMenu } from './BlockMenu';
import { nameOf, summaryOf, typeOf } from './blocks';
import { gripId, type Place, rowId, stepFrom, useBoard } from './board';
import classes from './blocks.module.css';

export const MOVE_HINT_ID = 'block-move-hint';

interface BlockRowProps {
  block: Block;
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
  block,
  place,
  index,
  isOpen,
  warning,
}: BlockRowProps): ReactNode {
  const board = useBoard();
  const { id } = block;
  const type = typeOf(block);
  const spot = { placeholderId: place.id, index };
  const { setNodeRef: dragRef, listeners, isDragging } = useDraggable({ id: rowId(id), data: block });
  const { setNodeRef: dropRef } = useDroppable({ id: rowId(id), data: spot });
  const label = `${nameOf(block)}, block ${index + 1} of ${place.name}`;
  const problem = board.problem?.field === `contents.${place.id}.${index}` ? board.problem : undefined;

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
    if (next !== undefined) board.move([block], next);
  };
  const heading = (
    <>
      <type.icon size={15} stroke={1.75} aria-hidden />
      <span className={classes.kind}>{nameOf(block)}</span>
    </>
  );

  return (
    <li
      ref={dropRef}
      id={rowId(id)}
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
            id={gripId(id)}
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
            onClick={() => board.select(place.id, index === 0 ? undefined : { rowId: rowId(id) })}
          >
            {heading}
            <span className={classes.summary}>
              {type.Summary === undefined ? summaryOf(block) : <type.Summary block={block} />}
            </span>
          </button>
        )}
        {!board.readOnly && (
          <BlockMenu block={block} spot={spot} label={label} isAdding={isAdding} onAddBelow={addBelow} />
        )}
      </div>
      {isOpen && (
        <Deferred fallback={<Skeleton height={124} aria-busy />}>
          <type.Editor
            block={block}
            label={label}
            readOnly={board.readOnly}
            isNew={id === board.added}
            problem={problem}
            onChange={(next) => board.save(board.blocks.update(next))}
          />
        </Deferred>
      )}
      <div role="status" className={classes.warning}>
        {type.lack?.(block, board.components) ?? warning}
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
