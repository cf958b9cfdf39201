import {
  type Active,
  type CollisionDetection,
  DndContext,
  type DragMoveEvent,
  DragOverlay,
  PointerSensor,
  pointerWithin,
  useSensor,
  useSensors,
} from '@dnd-kit/core';
import { type ReactNode, useState } from 'react';
import type { Spot } from './block-lists';
import type { Block } from './block-type';
import { nameOf, summaryOf } from './blocks';
import classes from './blocks.module.css';

/** Moves are announced in words by the panel. The library's own announcements would read out ids. */
const silent = (): undefined => undefined;
const ACCESSIBILITY = {
  announcements: { onDragStart: silent, onDragOver: silent, onDragEnd: silent, onDragCancel: silent },
};

const POINTER = { activationConstraint: { distance: 4 } };

/** The block under the pointer, or failing that the placeholder, with the gap that the pointer is nearer to. */
const findGap: CollisionDetection = (state) => {
  const heightOf = ({ id }: { id: string | number }): number => state.droppableRects.get(id)?.height ?? 0;
  const [target, outer] = pointerWithin(state).sort((a, b) => heightOf(a) - heightOf(b));
  const box = target && state.droppableRects.get(target.id);
  if (target === undefined || box === undefined) return [];
  const spot = state.droppableContainers.find(({ id }) => id === target.id)?.data.current as Spot;
  const depth = (state.pointerCoordinates?.y ?? 0) - box.top;
  const isBlock = outer !== undefined;
  const index = isBlock ? spot.index + Number(depth > box.height / 2) : depth < 40 ? 0 : spot.index;
  return [{ id: target.id, data: { ...spot, index } }];
};

const gapOf = ({ collisions }: DragMoveEvent): Spot | undefined => collisions?.[0]?.data as Spot | undefined;
const blockOf = ({ data }: Active): Block => data.current as Block;

interface DraggingProps {
  onAim: (spot: Spot | undefined) => void;
  onDrop: (block: Block, spot: Spot) => void;
  children: ReactNode;
}

export function Dragging({ onAim, onDrop, children }: DraggingProps): ReactNode {
  const sensors = useSensors(useSensor(PointerSensor, POINTER));
  const [dragged, setDragged] = useState<Block>();
  const stop = (): void => {
    setDragged(undefined);
    onAim(undefined);
  };
  return (
    <DndContext
      sensors={sensors}
      collisionDetection={findGap}
      accessibility={ACCESSIBILITY}
      onDragStart={({ active }) => setDragged(blockOf(active))}
      onDragMove={(event) => onAim(gapOf(event))}
      onDragCancel={stop}
      onDragEnd={(event) => {
        const spot = gapOf(event);
        stop();
        if (spot !== undefined) onDrop(blockOf(event.active), spot);
      }}
    >
      {children}
      <DragOverlay dropAnimation={null}>
        {dragged && (
          <div className={classes.ghost}>
            <span className={classes.kind}>{nameOf(dragged)}</span>
            <span className={classes.summary}>{summaryOf(dragged)}</span>
          </div>
        )}
      </DragOverlay>
    </DndContext>
  );
}
