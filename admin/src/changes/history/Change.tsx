import { kindOf } from '../../app/kinds';
import { Group, Switch, Text, Title } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import type { Schemas } from '../../app/api/client';
import { blocksIn, isBlockList, typeOf } from '../../editors/blocks/blocks';
import { Difference } from './Difference';
import { fieldName } from './field-names';
import { valueText } from './readable';
import { useFileNames } from './use-file-names';

export function Change({
  type,
  field,
  before,
  after,
}: Schemas['Comparison']['changes'][number] & { type: string }): ReactNode {
  const { label = fieldName(field), text } = kindOf(type).fields?.[field] ?? {};
  const [asked, setAsked] = useState<boolean>();
  const hasRichText = [before, after].some(
    (side) => isBlockList(side) && blocksIn(side).some((block) => typeOf(block).isRichText),
  );
  const markup = asked ?? (hasRichText && valueText(before) === valueText(after));
  const read = (side: unknown): string =>
    text && side !== null ? text(side as never) : valueText(side, markup);
  const [old, recent] = useFileNames(read(before), read(after));
  return (
    <section>
      <Group justify="space-between" mb={6}>
        <Title order={3}>{label}</Title>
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
