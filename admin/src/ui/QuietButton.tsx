import { Anchor } from '@mantine/core';
import type { ReactNode } from 'react';

/** For an action that is seldom wanted, and so should not draw the eye. */
export function QuietButton(props: { onClick: () => void; children: ReactNode }): ReactNode {
  return (
    <Anchor
      component="button"
      type="button"
      size="xs"
      c="dimmed"
      underline="always"
      mih={24}
      w="fit-content"
      {...props}
    />
  );
}
