import { useDroppable } from '@dnd-kit/core';
import { IconChevronRight } from '@tabler/icons-react';
import { type ReactNode, useEffect, useRef } from 'react';
import type { Block } from './block-type';
import { BlockRow } from './BlockRow';
import { endOf, type Place, useBoard } from './board';
import { useAim } from './use-aim';
import classes from './blocks.module.css';

interface PlaceSectionProps {
  place: Place;
  entries: readonly Block[];
  /** A word or two on what it shows. */
  state: string;
  isOpen: boolean;
  /** Stands beside the name. */
  actions?: ReactNode;
  /** Stands below the blocks. */
  children?: ReactNode;
}

/** A placeholder's blocks: a line for each, or while it is open, their editors. */
export function PlaceSection({
  place,
  entries,
  state,
  isOpen,
  actions,
  children,
}: PlaceSectionProps): ReactNode {
  const board = useBoard();
  const end = endOf(board, place.id);
  const { setNodeRef } = useDroppable({ id: place.id, data: end });
  const head = useRef<HTMLHeadingElement>(null);
  useEffect(() => {
    if (isOpen) head.current?.scrollIntoView({ block: 'start' });
  }, [isOpen]);
  const list = useRef<HTMLOListElement>(null);
  useAim(list, isOpen ? board.aim : undefined);

  return (
    <section
      ref={setNodeRef}
      aria-label={place.name}
      className={classes.place}
      data-open={isOpen || undefined}
    >
      <div className={classes.placeHead}>
        <h3 ref={head}>
          <button aria-expanded={isOpen} onClick={() => board.select(isOpen ? undefined : place.id)}>
            <IconChevronRight size={15} aria-hidden />
            <span className={classes.placeName}>{place.name}</span>{' '}
            <span className={classes.state}>{state}</span>
          </button>
        </h3>
        {actions}
      </div>
      <ol
        ref={list}
        data-drop={
          board.dropSpot?.placeholderId === place.id && board.dropSpot.index === end.index ? '' : undefined
        }
      >
        {entries.map((block, index) => (
          <BlockRow
            key={block.id}
            block={block}
            place={place}
            index={index}
            isOpen={isOpen}
            warning={board.blocks.warningFor(block.id)}
          />
        ))}
      </ol>
      {children}
    </section>
  );
}
