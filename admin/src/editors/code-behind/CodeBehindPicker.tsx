import { Code, Group, Stack, Text } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { api, type Schemas, send } from '../../app/api/client';
import { Loaded } from '../../ui/Loaded';
import { SelectField } from '../../ui/SelectField';

type Entry = Schemas['Code']['codeBehind'][number];

interface PickerProps {
  kind: Entry['kind'];
  value: string | null;
  /** The name in the saved draft. It stays on offer even if its class has gone. */
  saved: string | null;
  /** Absent where a heading says it already. */
  label?: string;
  readOnly?: boolean;
  onChange: (name: string | null) => void;
}

/** Offers the application's classes of one kind, and shows what markup may call on the chosen one. */
export function CodeBehindPicker(props: PickerProps): ReactNode {
  const code = useQuery({ queryKey: ['code'], queryFn: () => send(api.GET('/api/code')) });
  return (
    <Loaded query={code}>
      {({ codeBehind }) => (
        <Picker {...props} entries={codeBehind.filter(({ kind }) => kind === props.kind)} />
      )}
    </Loaded>
  );
}

function Picker(props: PickerProps & { entries: readonly Entry[] }): ReactNode {
  const { kind, value, saved, label, readOnly, entries, onChange } = props;
  const names = entries.map(({ name }) => name).sort();
  const gone = [...new Set([value, saved])].filter(
    (name): name is string => name !== null && !names.includes(name),
  );
  const chosen = entries.find(({ name }) => name === value);
  const isEmpty = names.length + gone.length === 0;
  return (
    <Stack gap={6}>
      <SelectField
        label={label}
        aria-label="Code-behind class"
        readOnly={readOnly === true || isEmpty}
        value={value ?? ''}
        data={[
          { value: '', label: isEmpty ? 'None registered' : 'None' },
          ...names.map((name) => ({ value: name, label: name })),
          ...gone.map((name) => ({ value: name, label: `${name} (not registered)` })),
        ]}
        onChange={(name) => onChange(name || null)}
      />
      {value === null && (
        <Text size="xs" c="dimmed">
          {isEmpty
            ? `A developer can register a class in the application to run with a ${kind}. It then appears here.`
            : `A class of the application that runs with this ${kind}, and handles its events.`}
        </Text>
      )}
      {value !== null && chosen === undefined && (
        <Text size="xs" c="var(--bad)" role="alert" style={{ overflowWrap: 'anywhere' }}>
          The application no longer registers <b>{value}</b>, so its code cannot run.{' '}
          {readOnly === true
            ? 'Tell a designer or a developer.'
            : 'Choose another, or ask a developer to bring it back.'}
        </Text>
      )}
      {chosen !== undefined && <Handlers names={chosen.handlers} />}
    </Stack>
  );
}

function Handlers({ names }: { names: readonly string[] }): ReactNode {
  return (
    <Group gap={4} role="group" aria-label="Handlers">
      <Text size="xs" c="dimmed">
        {names.length === 0 ? 'It has no event handlers.' : 'Handlers:'}
      </Text>
      {names.map((name) => (
        <Code key={name} style={{ overflowWrap: 'anywhere' }}>
          {name}
        </Code>
      ))}
    </Group>
  );
}
