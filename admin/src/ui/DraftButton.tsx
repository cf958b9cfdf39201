import { Button } from '@mantine/core';
import type { ReactNode } from 'react';

/** Stands beside a Save that is live at once. It is no submit button, so that Enter stays with that one. */
export function DraftButton({ disabled, onClick }: { disabled: boolean; onClick: () => void }): ReactNode {
  return (
    <Button
      variant="default"
      disabled={disabled}
      onClick={({ currentTarget }) => currentTarget.form?.reportValidity() !== false && onClick()}
    >
      Save as draft
    </Button>
  );
}
