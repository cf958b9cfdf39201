import { NativeSelect, TextInput } from '@mantine/core';
import type { ReactNode } from 'react';

interface SelectFieldProps {
  label?: string | undefined;
  'aria-label'?: string;
  description?: string;
  error?: string | undefined;
  data: { value: string; label: string }[];
  value: string;
  readOnly?: boolean | undefined;
  onChange: (value: string) => void;
}

/** A select that can be read only. A disabled one is too faint to read, so it then shows its choice as text. */
export function SelectField({ data, value, readOnly, onChange, ...field }: SelectFieldProps): ReactNode {
  if (readOnly !== true)
    return (
      <NativeSelect {...field} data={data} value={value} onChange={({ target }) => onChange(target.value)} />
    );
  const chosen = data.find((choice) => choice.value === value);
  return <TextInput {...field} readOnly variant="filled" value={chosen?.label ?? value} />;
}
