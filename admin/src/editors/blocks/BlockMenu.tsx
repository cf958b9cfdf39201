import { ActionIcon, Menu } from '@mantine/core';
import { IconArrowDown, IconArrowUp, IconCopy, IconDots, IconPlus, IconTrash } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { useCan } from '../../app/shell/me';
import type { Spot } from './block-lists';
import type { Block } from './block-type';
import { designersBlockIn } from './blocks';
import { endOf, stepFrom, useBoard } from './board';
import classes from './blocks.module.css';

interface BlockMenuProps {
  block: Block;
  spot: Spot;
  onAddBelow: () => void;
}

export function BlockMenu({
  label,
  isAdding,
  ...items
}: BlockMenuProps & { label: string; isAdding: boolean }): ReactNode {
  return (
    <Menu returnFocus={!isAdding}>
      <Menu.Target>
        <ActionIcon variant="subtle" color="gray" size={24} aria-label={`Actions for ${label}`}>
          <IconDots size={15} aria-hidden />
        </ActionIcon>
      </Menu.Target>
      <Menu.Dropdown className={classes.menu}>
        <Items {...items} />
      </Menu.Dropdown>
    </Menu>
  );
}

/** Apart from the menu, so that they are made only while it is open: there is one for every placeholder. */
function Items({ block, spot, onAddBelow }: BlockMenuProps): ReactNode {
  const board = useBoard();
  const canCopy = useCan('designer') || designersBlockIn([block]) === undefined;
  const others = board.placeholders.filter(({ id }) => id !== spot.placeholderId);
  const steps = [
    ['Move up', IconArrowUp, stepFrom(board, spot, -1)],
    ['Move down', IconArrowDown, stepFrom(board, spot, 1)],
  ] as const;
  return (
    <>
      {steps.map(([name, Picture, next]) => (
        <Menu.Item
          key={name}
          leftSection={<Picture size={15} />}
          disabled={next === undefined}
          onClick={() => next && board.move([block], next)}
        >
          {name}
        </Menu.Item>
      ))}
      <Menu.Item leftSection={<IconPlus size={15} />} onClick={onAddBelow}>
        Add a block below
      </Menu.Item>
      {canCopy && (
        <Menu.Item
          leftSection={<IconCopy size={15} />}
          onClick={() => board.add(block, { ...spot, index: spot.index + 1 })}
        >
          Duplicate
        </Menu.Item>
      )}
      <Menu.Item leftSection={<IconTrash size={15} />} onClick={() => board.remove([block])}>
        Remove
      </Menu.Item>
      {others.length > 0 && <Menu.Divider />}
      {others.map(({ id, name }) => (
        <Menu.Item key={id} onClick={() => board.move([block], endOf(board, id))}>
          Move to {name}
        </Menu.Item>
      ))}
    </>
  );
}
