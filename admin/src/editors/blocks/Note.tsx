import { Text } from '@mantine/core';
import type { ReactNode } from 'react';

/** Says why a block has nothing to edit. */
export function Note({ children }: { children: string }): ReactNode {
  return (
    <Text size="xs" c="dimmed" mt={4}>
      {children}
    </Text>
  );
}
