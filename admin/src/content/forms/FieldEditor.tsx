import { Checkbox, Group, Stack, Textarea, TextInput } from '@mantine/core';
import type { ChangeEvent, ReactNode } from 'react';
import { DecimalInput } from '../../ui/CheckedInput';
import { SelectField } from '../../ui/SelectField';
import { type FieldDraft, type FieldType, hasLength, hasOptions, TYPE_NAMES } from './form-draft';

const TYPES = Object.entries(TYPE_NAMES).map(([value, label]) => ({ value, label }));

export interface InputProps {
  value: string;
  error: string | undefined;
  onChange: (event: ChangeEvent<{ value: string }>) => void;
}

interface FieldEditorProps {
  field: FieldDraft;
  errorOf: (name: string) => string | undefined;
  onChange: (changes: Partial<FieldDraft>) => void;
}

export function FieldEditor({ field, errorOf, onChange }: FieldEditorProps): ReactNode {
  const { type } = field;
  const input = (name: 'label' | 'help' | 'options' | 'maxLength' | 'min' | 'max'): InputProps => ({
    value: field[name],
    error: errorOf(name),
    onChange: ({ target }) => onChange({ [name]: target.value }),
  });
  const limit = (name: 'maxLength' | 'min' | 'max', label: string, placeholder?: string): ReactNode => (
    <DecimalInput
      {...input(name)}
      {...{ label, placeholder }}
      onChange={(text) => onChange({ [name]: text })}
    />
  );
  return (
    <Stack gap="sm" p="sm" pt={4}>
      <Group grow align="flex-start">
        <TextInput label="Label" autoFocus={field.label === ''} {...input('label')} />
        <SelectField
          label="Type"
          data={TYPES}
          value={type}
          onChange={(value) => onChange({ type: value as FieldType })}
        />
      </Group>
      {hasOptions(type) && (
        <Textarea
          label="Choices"
          description="One on each line."
          rows={4}
          resize="vertical"
          {...input('options')}
        />
      )}
      <TextInput label="Help text" {...input('help')} />
      {hasLength(type) && limit('maxLength', 'Most characters', type === 'text' ? '500' : '10000')}
      {type === 'number' && (
        <Group grow align="flex-start">
          {limit('min', 'Least value')}
          {limit('max', 'Greatest value')}
        </Group>
      )}
      <Checkbox
        label="Required"
        checked={field.required}
        onChange={({ target }) => onChange({ required: target.checked })}
      />
    </Stack>
  );
}
