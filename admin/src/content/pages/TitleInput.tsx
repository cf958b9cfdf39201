import { TextInput, type TextInputProps } from '@mantine/core';
import type { ReactNode } from 'react';

/** In a dialog, it takes the focus. */
export function TitleInput({
  onChange,
  ...rest
}: Omit<TextInputProps, 'onChange'> & { onChange: (title: string) => void }): ReactNode {
  return (
    <TextInput
      label="Title"
      dir="auto"
      maxLength={500}
      data-autofocus
      onChange={({ target }) => onChange(target.value)}
      {...rest}
    />
  );
}
