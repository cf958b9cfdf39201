import { useDraggable, useDroppable } from '@dnd-kit/core';
import { ActionIcon, Menu } from '@mantine/core';
import {
  IconArrowDown,
  IconArrowUp,
  IconCopy,
  IconDots,
  IconGripVertical,
  IconTrash,
} from '@tabler/icons-react';
import type { KeyboardEvent, PointerEventHandler, ReactNode } from 'react';
import { useCan } from '../shell/me';
import { ProblemAlert } from '../ui/ProblemAlert';
import type { Entry, Spot } from './block-lists';
import { BlockBody } from './BlockBody';
import classes from './blocks.module.css';
import { endOf, gripId, type Place, stepFrom, useBoard } from './board';
import { BLOCK_ICONS, kindOf, lackOf, summaryOf } from './describe';

export const MOVE_HINT_ID = 'block-move-hint';

interface BlockRowProps {
  entry: Entry;
  place: Place;
  index: number;
  isOpen: boolean;
}

export function BlockRow({ entry, place, index, isOpen }: BlockRowProps): ReactNode {
  const board = useBoard();
  const { key, block } = entry;
  const spot = { placeholderId: place.id, index };
  const { setNodeRef: dragRef, listeners, isDragging } = useDraggable({ id: key, data: entry });
  const { setNodeRef: dropRef } = useDroppable({ id: key, data: spot });
  const label = `${kindOf(block)}, block ${index + 1} of ${place.name}`;
  const lack = lackOf(block, board.components);
  const warning = lack ?? board.blocks.warningFor(key);
  const problem = board.problem?.field === `contents.${place.id}.${index}` ? board.problem : undefined;
  const Picture = BLOCK_ICONS[block.type];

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
          <button tabIndex={-1} className={classes.blockName} onClick={() => board.select(place.id)}>
            {heading}
            <span className={classes.summary}>{summaryOf(block)}</span>
          </button>
        )}
        {!board.readOnly && <BlockMenu entry={entry} spot={spot} label={label} />}
      </div>
      {isOpen && <BlockBody entry={entry} label={label} problem={problem} />}
      <div role="status" className={classes.warning}>
        {warning}
      </div>
      <ProblemAlert problem={problem} />
    </li>
  );
}

function BlockMenu({ entry, spot, label }: { entry: Entry; spot: Spot; label: string }): ReactNode {
  const board = useBoard();
  const canCopy = useCan('designer') || entry.block.type !== 'template';
  const others = board.placeholders.filter(({ id }) => id !== spot.placeholderId);
  const steps = [
    ['Move up', IconArrowUp, stepFrom(board, spot, -1)],
    ['Move down', IconArrowDown, stepFrom(board, spot, 1)],
  ] as const;
  return (
    <Menu position="bottom-end" withInitialFocusPlaceholder={false}>
      <Menu.Target>
        <ActionIcon variant="subtle" color="gray" size={24} aria-label={`Actions for ${label}`}>
          <IconDots size={15} aria-hidden />
        </ActionIcon>
      </Menu.Target>
      <Menu.Dropdown className={classes.menu}>
        {steps.map(([name, Picture, next]) => (
          <Menu.Item
            key={name}
            leftSection={<Picture size={15} />}
            disabled={next === undefined}
            onClick={() => next && board.move([entry], next)}
          >
            {name}
          </Menu.Item>
        ))}
        {canCopy && (
          <Menu.Item
            leftSection={<IconCopy size={15} />}
            onClick={() => board.add(board.blocks.create(entry.block), { ...spot, index: spot.index + 1 })}
          >
            Duplicate
          </Menu.Item>
        )}
        <Menu.Item leftSection={<IconTrash size={15} />} onClick={() => board.remove([entry])}>
          Remove
        </Menu.Item>
        {others.length > 0 && <Menu.Divider />}
        {others.map(({ id, name }) => (
          <Menu.Item key={id} onClick={() => board.move([entry], endOf(board, id))}>
            Move to {name}
          </Menu.Item>
        ))}
      </Menu.Dropdown>
    </Menu>
  );
}
