import { Skeleton, Stack, Text } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import { lazy, type ReactNode } from 'react';
import { Deferred } from '../../ui/Deferred';
import { Loaded } from '../../ui/Loaded';
import { compareRevisions, type Subject } from './revisions';

// It brings the table of block types, with their editors.
const Change = lazy(async () => ({ default: (await import('./Change')).Change }));

/** These follow from the source, which is shown. */
const DERIVED = ['placeholders', 'sourceGenerated'];

export function Comparison({ subject, from, to }: { subject: Subject; from: number; to: number }): ReactNode {
  const query = useQuery({
    queryKey: ['comparison', subject, from, to],
    queryFn: () => compareRevisions(subject, from, to),
  });
  return (
    <Loaded query={query}>
      {({ changes }) => {
        const shown = changes.filter(({ field }) => !DERIVED.includes(field));
        return (
          <Stack gap="lg">
            {shown.length === 0 && (
              <Text c="dimmed" size="sm">
                These two revisions have the same content.
              </Text>
            )}
            <Deferred fallback={<Skeleton height={80} aria-busy />}>
              {shown.map((change) => (
                <Change key={change.field} {...change} />
              ))}
            </Deferred>
          </Stack>
        );
      }}
    </Loaded>
  );
}
