import { Button, Skeleton, Stack } from '@mantine/core';
import type { ReactNode } from 'react';
import { ProblemAlert } from './ProblemAlert';

interface LoadedProps<Data> {
  query: { data: Data | undefined; error: unknown; refetch: () => unknown };
  children: (data: Data) => ReactNode;
}

/** A query's loading and error states. Data that is already there stays, even if refreshing it fails. */
export function Loaded<Data>({ query, children }: LoadedProps<Data>): ReactNode {
  if (query.data !== undefined) return children(query.data);
  if (query.error === null) {
    return (
      <Stack gap="sm" role="status" aria-label="Loading" aria-busy>
        {['100%', '100%', '60%'].map((width, row) => (
          <Skeleton key={row} height={32} width={width} />
        ))}
      </Stack>
    );
  }
  return (
    <Stack align="flex-start">
      <ProblemAlert error={query.error} />
      <Button variant="default" onClick={() => void query.refetch()}>
        Try again
      </Button>
    </Stack>
  );
}
