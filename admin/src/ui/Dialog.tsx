import { DraftButton } from './DraftButton';
import { Button, Group, Modal, type ModalProps } from '@mantine/core';
import type { ReactNode } from 'react';
import { FormStack } from './FormStack';
import { ProblemAlert } from './ProblemAlert';
import { useFocusReturn } from './use-focus-return';
import type { Submission } from './use-form';

/** Open for as long as it is mounted, so each opening starts afresh. A stray click does not close it. */
export function Dialog(props: Omit<ModalProps, 'opened'>): ReactNode {
  useFocusReturn();
  return <Modal opened closeOnClickOutside={false} returnFocus={false} {...props} />;
}

interface FormDialogProps extends Omit<ModalProps, 'opened'> {
  form: Submission;
  /** The words on the submit button. */
  action: string;
  /** The words on the other button, where "Cancel" would be ambiguous. */
  dismissal?: string;
  danger?: boolean;
  /** Offers "Save as draft" too. */
  mayBeDraft?: boolean | undefined;
  /** The form cannot be sent yet. */
  disabled?: boolean | undefined;
  /** Shown in place of the server's plain words for `form.problem`. */
  refusal?: ReactNode;
}

export function FormDialog({
  form,
  action,
  dismissal = 'Cancel',
  danger,
  mayBeDraft,
  disabled,
  refusal,
  children,
  ...dialog
}: FormDialogProps): ReactNode {
  return (
    <Dialog {...dialog}>
      <FormStack form={form} fz="sm">
        {children}
        {refusal ?? <ProblemAlert problem={form.problem} />}
        <Group justify="flex-end" gap="xs" mt="xs">
          <Button variant="default" onClick={dialog.onClose}>
            {dismissal}
          </Button>
          {mayBeDraft === true && (
            <DraftButton
              disabled={disabled === true || form.isPending}
              onClick={() => form.submitDraft?.()}
            />
          )}
          <Button
            type="submit"
            color={danger === true ? 'red' : undefined}
            loading={form.isPending}
            disabled={disabled}
          >
            {action}
          </Button>
        </Group>
      </FormStack>
    </Dialog>
  );
}
