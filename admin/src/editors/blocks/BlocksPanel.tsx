import { Text, VisuallyHidden } from '@mantine/core';
import { useCallbackRef } from '@mantine/hooks';
import { type ReactNode, useEffect, useMemo, useState } from 'react';
import { isSame } from '../drafts/merge';
import { BlankPage } from './BlankPage';
import type { Lists, Spot } from './block-lists';
import type { Block, NewBlock } from './block-type';
import { MOVE_HINT_ID } from './BlockRow';
import { withNewIds } from './blocks';
import { type Board, BoardContext, gripId } from './board';
import { Dragging } from './Dragging';
import { type Placeholder, PlaceholderSection } from './PlaceholderSection';
import { type FormerPlace, Tray } from './Tray';
import { useRemovals } from './use-removals';

type Given = Pick<Board, 'blocks' | 'components' | 'readOnly' | 'problem' | 'aim' | 'save' | 'select'>;

interface BlocksPanelProps extends Given {
  lists: Lists;
  placeholders: readonly Placeholder[];
  unplaced: readonly FormerPlace[];
  /** The id of the placeholder that is open. */
  selected: string | undefined;
}

/** Every placeholder of a page with its blocks, and the tray. */
export function BlocksPanel(props: BlocksPanelProps): ReactNode {
  const { blocks, lists, placeholders, unplaced, selected, components, readOnly, problem, aim } = props;
  const save = useCallbackRef(props.save);
  const [dropSpot, setDropSpot] = useState<Spot>();
  const [added, setAdded] = useState<string>();
  const [placed, setPlaced] = useState<{ blockId: string; words: string }>();

  // A block that changes placeholder is a new element, so the focus has to be given back.
  useEffect(() => document.getElementById(gripId(placed?.blockId ?? ''))?.focus(), [placed]);

  const move = useCallbackRef((entries: readonly Block[], spot: Spot): void => {
    save(blocks.put(entries, spot));
    const blockId = entries[0]?.id ?? '';
    const name = placeholders.find(({ id }) => id === spot.placeholderId)?.name ?? 'the unplaced content';
    setAdded(undefined);
    setPlaced({ blockId, words: `Now block ${(blocks.spotOf(blockId)?.index ?? 0) + 1} of ${name}.` });
  });
  const add = useCallbackRef((given: NewBlock, spot: Spot): void => {
    const block = withNewIds(given);
    move([block], spot);
    setAdded(block.id);
  });
  const select = useCallbackRef<Board['select']>((id, at): void => {
    setAdded(undefined);
    props.select(id, at);
  });
  const removals = useRemovals(blocks, save, move);
  const remove = useCallbackRef(removals.remove);
  const board = useMemo(
    (): Board => ({
      blocks,
      placeholders,
      components,
      readOnly,
      problem,
      dropSpot,
      added,
      aim,
      save,
      add,
      move,
      remove,
      select,
    }),
    [
      blocks,
      placeholders,
      components,
      readOnly,
      problem,
      dropSpot,
      added,
      aim,
      save,
      add,
      move,
      remove,
      select,
    ],
  );

  return (
    <BoardContext value={board}>
      <Dragging
        onAim={(spot) => setDropSpot((last) => (isSame(last, spot) ? last : spot))}
        onDrop={(block, spot) => move([block], spot)}
      >
        <Tray places={unplaced} selected={selected} />
        <VisuallyHidden component="h2">Placeholders</VisuallyHidden>
        {placeholders.map((placeholder) => (
          <PlaceholderSection
            key={placeholder.id}
            placeholder={placeholder}
            entries={lists.get(placeholder.id)}
            isOpen={placeholder.id === selected}
          />
        ))}
        {lists.size === 0 && selected === undefined && !readOnly && <BlankPage placeholders={placeholders} />}
        {placeholders.length === 0 && (
          <Text size="sm" c="dimmed" p="md">
            This layout has no placeholders, so there is nothing to fill in.
          </Text>
        )}
      </Dragging>
      <span id={MOVE_HINT_ID} hidden>
        Drag it, or press the up and down arrows.
      </span>
      <VisuallyHidden role="status">{placed?.words}</VisuallyHidden>
      {removals.notice}
    </BoardContext>
  );
}
