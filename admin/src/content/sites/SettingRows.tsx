import { Box, CloseButton, Group, Stack, Textarea, TextInput } from '@mantine/core';
import { IconLink } from '@tabler/icons-react';
import { type ReactNode, useState } from 'react';
import { AddButton } from '../../ui/AddButton';
import { RowButton } from '../../ui/RowButton';
import { UsedByDialog } from '../../ui/UsedBy';
import type { Setting } from './site-values';

export function faultOf(row: Setting, rows: readonly Setting[]): string | undefined {
  if (row.name === '') return row.value === '' ? undefined : 'Give it a name.';
  return rows.find(({ name }) => name === row.name) === row ? undefined : 'Another value has this name.';
}

export function SettingRows({
  rows,
  saved,
  onChange,
}: {
  rows: Setting[];
  saved: readonly Setting[];
  onChange: (rows: Setting[]) => void;
}): ReactNode {
  const [shown, setShown] = useState<string>();
  const edit = (row: Setting, change: Partial<Setting>): void =>
    onChange(rows.map((other) => (other === row ? { ...row, ...change } : other)));
  const add = (): void => onChange([...rows, { id: (rows.at(-1)?.id ?? 0) + 1, name: '', value: '' }]);
  return (
    <Stack gap="xs" align="stretch">
      {rows.map((row, index) => (
        <Group key={row.id} gap="xs" wrap="nowrap" align="flex-start">
          <TextInput
            aria-label={`Name of value ${index + 1}`}
            placeholder="Name"
            w="32%"
            maxLength={100}
            spellCheck={false}
            autoFocus={row.name === '' && row.value === ''}
            value={row.name}
            error={faultOf(row, rows)}
            onChange={({ target }) => edit(row, { name: target.value.trim() })}
          />
          <Textarea
            aria-label={`Value ${index + 1}`}
            placeholder="Value"
            flex={1}
            autosize
            maxRows={8}
            value={row.value}
            onChange={({ target }) => edit(row, { value: target.value })}
          />
          <Box mt={4}>
            <RowButton
              label={`What uses value ${index + 1}`}
              icon={IconLink}
              onClick={saved.some(({ name }) => name === row.name) ? () => setShown(row.name) : undefined}
            />
          </Box>
          <CloseButton
            mt={4}
            aria-label={`Remove value ${index + 1}`}
            onClick={() => onChange(rows.filter((other) => other !== row))}
          />
        </Group>
      ))}
      <AddButton variant="default" style={{ alignSelf: 'start' }} onClick={add}>
        Add a value
      </AddButton>
      {shown !== undefined && (
        <UsedByDialog
          item={{ type: 'settings', id: 'site', value: shown }}
          name={shown}
          onClose={() => setShown(undefined)}
        />
      )}
    </Stack>
  );
}
