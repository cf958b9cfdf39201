import { Box, Button } from '@mantine/core';
import { IconPencil } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { Empty } from '../../ui/Empty';
import { endOf, useBoard } from './board';
import type { Placeholder } from './PlaceholderSection';

/** One press from a new page to typing, in the first placeholder that the preview shows as empty. */
export function BlankPage({ placeholders }: { placeholders: readonly Placeholder[] }): ReactNode {
  const board = useBoard();
  const first = placeholders.find(({ shows, isFilled }) => shows === 'no-default' && isFilled !== true);
  if (first === undefined) return null;
  const start = (): void => {
    board.select(first.id);
    board.add({ type: 'html', html: '' }, endOf(board, first.id));
  };
  return (
    <Box p="md">
      <Empty
        icon={IconPencil}
        title="This page has no content yet"
        action={<Button onClick={start}>Start writing</Button>}
      >
        Begin with some text, or open a placeholder to add other blocks.
      </Empty>
    </Box>
  );
}
