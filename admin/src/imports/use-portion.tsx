import { Button } from '@mantine/core';
import { type ReactNode, useState } from 'react';

/** The start of a long list that is all in memory, and the button that shows more of it. */
export function usePortion<Entry>(all: readonly Entry[], first: number): [Entry[], ReactNode] {
  const [size, setSize] = useState(first);
  const rest = all.length - size;
  return [
    all.slice(0, size),
    rest > 0 && (
      <Button
        variant="default"
        size="xs"
        display="block"
        mx="auto"
        my="sm"
        onClick={() => setSize(size + 200)}
      >
        Show more ({rest.toLocaleString('en')} left)
      </Button>
    ),
  ];
}
