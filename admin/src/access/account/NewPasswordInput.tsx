import { PasswordInput, type PasswordInputProps } from '@mantine/core';
import type { ReactNode } from 'react';

export function NewPasswordInput(props: PasswordInputProps): ReactNode {
  return (
    <PasswordInput
      description="At least 12 characters. A few plain words work well."
      autoComplete="new-password"
      required
      visibilityToggleButtonProps={{ 'aria-label': 'Show what is typed', tabIndex: 0 }}
      {...props}
    />
  );
}
