import { ActionIcon, Group, Title, Tooltip } from '@mantine/core';
import type { Icon } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import classes from './studio.module.css';

export function PanelSection({
  title,
  action,
  children,
}: {
  title: string;
  action?: ReactNode;
  children: ReactNode;
}): ReactNode {
  return (
    <section className={classes.section} aria-label={title}>
      <Group justify="space-between" h={28} wrap="nowrap">
        <Title order={2} fz="sm">
          {title}
        </Title>
        {action}
      </Group>
      {children}
    </section>
  );
}

interface IconButtonProps {
  label: string;
  icon: Icon;
  disabled?: boolean;
  onClick: () => void;
}

export function IconButton({ label, icon: Picture, ...rest }: IconButtonProps): ReactNode {
  return (
    <Tooltip label={label}>
      <ActionIcon
        variant="subtle"
        color="gray"
        size={26}
        className={classes.iconButton}
        aria-label={label}
        {...rest}
      >
        <Picture size={16} stroke={1.75} aria-hidden />
      </ActionIcon>
    </Tooltip>
  );
}
