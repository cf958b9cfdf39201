import { ActionIcon } from '@mantine/core';
import type { Icon } from '@tabler/icons-react';
import type { ReactNode } from 'react';

interface RowButtonProps {
  label: string;
  icon: Icon;
  /** Without it the button is dimmed, but keeps the focus: a row that has just reached the top still has it. */
  onClick: (() => void) | undefined;
}

export function RowButton({ label, icon: Picture, onClick }: RowButtonProps): ReactNode {
  const isOff = onClick === undefined;
  return (
    <ActionIcon
      variant="subtle"
      color="gray"
      size={28}
      aria-label={label}
      title={label}
      aria-disabled={isOff}
      opacity={isOff ? 0.3 : 1}
      onClick={onClick}
    >
      <Picture size={16} aria-hidden />
    </ActionIcon>
  );
}
