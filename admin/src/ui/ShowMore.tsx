import { Button, Stack } from '@mantine/core';
import type { ReactNode } from 'react';
import { ProblemAlert } from './ProblemAlert';
import type { List } from './use-list';

export function ShowMore({ list }: { list: List<unknown> }): ReactNode {
  if (list.loadMore === undefined) return null;
  return (
    <Stack align="center" gap="xs" mt="md">
      <ProblemAlert error={list.error} />
      <Button variant="default" size="xs" loading={list.isLoadingMore} onClick={list.loadMore}>
        Show more
      </Button>
    </Stack>
  );
}
