import { Stack, Text } from '@mantine/core';
import type { Icon } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import classes from './ui.module.css';

interface EmptyProps {
  icon: Icon;
  title: string;
  action?: ReactNode;
  children?: ReactNode;
}

export function Empty({ icon: Picture, title, action, children }: EmptyProps): ReactNode {
  return (
    <Stack align="center" gap="xs" className={classes.empty}>
      <Picture size={28} stroke={1.5} color="var(--mantine-color-dimmed)" aria-hidden />
      <Text fw={600}>{title}</Text>
      {children !== undefined && (
        <Text c="dimmed" size="sm" maw={440}>
          {children}
        </Text>
      )}
      {action}
    </Stack>
  );
}
