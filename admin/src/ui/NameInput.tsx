import { TextInput } from '@mantine/core';
import type { ReactNode } from 'react';

interface NameInputProps {
  value: string;
  onChange: (name: string) => void;
  description?: string;
  error?: string;
}

/** For a name that templates or code refer to. */
export function NameInput({ onChange, ...rest }: NameInputProps): ReactNode {
  return (
    <TextInput
      label="Name"
      required
      maxLength={100}
      autoComplete="off"
      spellCheck={false}
      data-autofocus
      onChange={({ target }) => onChange(target.value)}
      {...rest}
    />
  );
}
