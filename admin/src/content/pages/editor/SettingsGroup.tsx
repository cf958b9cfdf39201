import { Divider, Text, Title } from '@mantine/core';
import type { ReactNode } from 'react';

export function SettingsGroup({
  title,
  note,
  children,
}: {
  title: string;
  note?: string | undefined;
  children: ReactNode;
}): ReactNode {
  return (
    <>
      <Divider color="var(--line)" />
      <div>
        <Title order={2} fz="sm">
          {title}
        </Title>
        {note !== undefined && (
          <Text size="xs" c="dimmed">
            {note}
          </Text>
        )}
      </div>
      {children}
    </>
  );
}
