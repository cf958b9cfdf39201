import { Stack, type StackProps } from '@mantine/core';
import type { ReactNode } from 'react';
import type { Submission } from './use-form';

export function FormStack({
  form,
  ...props
}: StackProps & { form: Submission; children: ReactNode }): ReactNode {
  return (
    <form
      onSubmit={(event) => {
        event.preventDefault();
        // React passes a dialog's events on to a form that the dialog was opened from.
        event.stopPropagation();
        form.submit();
      }}
    >
      <Stack {...props} />
    </form>
  );
}
