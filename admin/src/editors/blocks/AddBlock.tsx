import { Group } from '@mantine/core';
import { IconPlus } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { useCan } from '../../app/shell/me';
import type { Spot } from './block-lists';
import type { NewBlock } from './block-type';
import { BLOCK_TYPES } from './blocks';
import { useBoard } from './board';

const BUTTON = { variant: 'default', size: 'compact-sm', fz: 'xs', leftSection: <IconPlus size={14} /> };

export function AddBlock({ spot, onAdded }: { spot: Spot; onAdded?: () => void }): ReactNode {
  const board = useBoard();
  const isDesigner = useCan('designer');
  const add = (block: NewBlock): void => {
    board.add(block, spot);
    onAdded?.();
  };
  return (
    <Group gap={6}>
      {BLOCK_TYPES.filter(({ role }) => isDesigner || role === undefined).map((type) => (
        <type.Add key={type.name} button={BUTTON} onAdd={add} />
      ))}
    </Group>
  );
}
