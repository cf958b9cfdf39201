import { ActionIcon } from '@mantine/core';
import type { Icon } from '@tabler/icons-react';
import type { ComponentProps, ReactNode } from 'react';

interface ToolButtonProps extends Pick<ComponentProps<'button'>, 'onClick' | 'disabled' | 'ref'> {
  label: string;
  icon: Icon;
  active?: boolean;
}

export function ToolButton({ label, icon: Picture, active, ...rest }: ToolButtonProps): ReactNode {
  return (
    <ActionIcon
      {...rest}
      variant={active === true ? 'light' : 'subtle'}
      color={active === true ? undefined : 'gray'}
      size={26}
      title={label}
      aria-label={label}
      aria-pressed={active}
      // The selection stays in the text.
      onMouseDown={(event) => event.preventDefault()}
    >
      <Picture size={16} stroke={1.75} aria-hidden />
    </ActionIcon>
  );
}
