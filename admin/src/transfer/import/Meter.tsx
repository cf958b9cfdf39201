import { Button, Group, Progress, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import classes from './imports.module.css';

interface MeterProps {
  doing: string;
  /** Undefined for work that is not counted. */
  percent: number | undefined;
  detail?: string | undefined;
  onCancel?: () => void;
}

export function Meter({ doing, percent, detail, onCancel }: MeterProps): ReactNode {
  return (
    <div className={classes.card}>
      <Group justify="space-between" wrap="nowrap" mb="xs">
        <Text size="sm" fw={600} role="status" truncate>
          {doing}…
        </Text>
        <Text size="sm" c="dimmed" flex="none" ms="auto">
          {detail}
        </Text>
        {onCancel && (
          <Button variant="default" size="xs" flex="none" onClick={onCancel}>
            Cancel
          </Button>
        )}
      </Group>
      <Progress value={percent ?? 100} animated={(percent ?? 100) === 100} aria-label={doing} />
    </div>
  );
}
