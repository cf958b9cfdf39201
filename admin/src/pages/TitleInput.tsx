import { TextInput, type TextInputProps } from '@mantine/core';
import type { ReactNode } from 'react';

/** The first field of a dialog that makes a page. */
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
