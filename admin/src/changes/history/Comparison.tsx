import { type ItemRef, kindOf } from '../../app/kinds';
import { Skeleton, Stack, Text } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import { lazy, type ReactNode } from 'react';
import { Deferred } from '../../ui/Deferred';
import { Loaded } from '../../ui/Loaded';
import { compareRevisions } from './revisions';

// It brings the table of block types, with their editors.
const Change = lazy(async () => ({ default: (await import('./Change')).Change }));

export function Comparison({ subject, from, to }: { subject: ItemRef; from: number; to: number }): ReactNode {
  const query = useQuery({
    queryKey: ['comparison', subject, from, to],
    queryFn: () => compareRevisions(subject, from, to),
  });
  return (
    <Loaded query={query}>
      {({ changes }) => {
        const shown = changes.filter(({ field }) => kindOf(subject.type).fields?.[field] !== null);
        return (
          <Stack gap="lg">
            {shown.length === 0 && (
              <Text c="dimmed" size="sm">
                These two revisions have the same content.
              </Text>
            )}
            <Deferred fallback={<Skeleton height={80} aria-busy />}>
              {shown.map((change) => (
                <Change key={change.field} type={subject.type} {...change} />
              ))}
            </Deferred>
          </Stack>
        );
      }}
    </Loaded>
  );
}
