import { Group, Stack, Switch, Text, Title } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import type { Schemas } from '../../app/api/client';
import { blocksIn, isBlockList, typeOf } from '../../editors/blocks/blocks';
import { Loaded } from '../../ui/Loaded';
import { Difference } from './Difference';
import { fieldName, valueText } from './readable';
import { compareRevisions, type Subject } from './revisions';
import { useFileNames } from './use-file-names';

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
            {shown.map((change) => (
              <Change key={change.field} {...change} />
            ))}
          </Stack>
        );
      }}
    </Loaded>
  );
}

function Change({ field, before, after }: Schemas['Comparison']['changes'][number]): ReactNode {
  const [asked, setAsked] = useState<boolean>();
  const hasRichText = [before, after].some(
    (side) => isBlockList(side) && blocksIn(side).some((block) => typeOf(block).isRichText),
  );
  const markup = asked ?? (hasRichText && valueText(before) === valueText(after));
  const [old, recent] = useFileNames(valueText(before, markup), valueText(after, markup));
  return (
    <section>
      <Group justify="space-between" mb={6}>
        <Title order={3}>{fieldName(field)}</Title>
        {hasRichText && <Switch size="xs" label="HTML" checked={markup} onChange={() => setAsked(!markup)} />}
      </Group>
      {old === '' && recent === '' ? (
        <Text size="sm">{after === null ? 'The default content is back.' : 'It was left blank.'}</Text>
      ) : (
        <Difference before={old} after={recent} code={markup || field === 'source'} />
      )}
    </section>
  );
}
