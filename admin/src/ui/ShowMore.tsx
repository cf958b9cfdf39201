import { Button, Stack } from '@mantine/core';
import type { ReactNode } from 'react';
import { ProblemAlert } from './ProblemAlert';
import type { Portion } from './use-list';

export function ShowMore({ list }: { list: Portion }): ReactNode {
  if (list.loadMore === undefined) return null;
  return (
    <Stack align="center" gap="xs" my="md">
      <ProblemAlert error={list.error} />
      <Button variant="default" size="xs" loading={list.isLoadingMore} onClick={list.loadMore}>
        Show more
      </Button>
    </Stack>
  );
}
