import { Checkbox, Group, Stack, Textarea, TextInput } from '@mantine/core';
import type { ChangeEvent, ReactNode } from 'react';
import { SelectField } from '../ui/SelectField';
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
      {hasLength(type) && (
        <TextInput
          label="Most characters"
          type="number"
          placeholder={type === 'text' ? '500' : '10000'}
          {...input('maxLength')}
        />
      )}
      {type === 'number' && (
        <Group grow align="flex-start">
          <TextInput label="Least value" type="number" step="any" {...input('min')} />
          <TextInput label="Greatest value" type="number" step="any" {...input('max')} />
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
