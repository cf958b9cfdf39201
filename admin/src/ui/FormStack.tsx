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
        // An editor inside may have a form of its own, whose events reach this one through its portal.
        if (event.target !== event.currentTarget) return;
        event.preventDefault();
        form.submit();
      }}
    >
      <Stack {...props} />
    </form>
  );
}
