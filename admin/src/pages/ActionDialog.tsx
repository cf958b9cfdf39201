import { Button, Group, Modal, Stack } from '@mantine/core';
import { useMutation } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { ProblemAlert } from '../ui/ProblemAlert';

interface ActionDialogProps {
  title: string;
  verb: string;
  danger?: boolean;
  disabled?: boolean;
  size?: string;
  /** The dialog closes when this succeeds, unless it gives false. If it throws, the form stays with the reason. */
  action: () => unknown;
  onClose: () => void;
  children: ReactNode;
}

export function ActionDialog(props: ActionDialogProps): ReactNode {
  const { title, verb, danger = false, disabled = false, size, action, onClose, children } = props;
  const submit = useMutation({ mutationFn: async () => (await action()) !== false });
  return (
    <Modal opened onClose={onClose} closeOnClickOutside={false} title={title} size={size}>
      <Stack
        component="form"
        onSubmit={(event) => {
          event.preventDefault();
          submit.mutate(undefined, { onSuccess: (isDone) => isDone && onClose() });
        }}
      >
        {children}
        <ProblemAlert error={submit.error} />
        <Group justify="flex-end" gap="xs">
          <Button variant="default" onClick={onClose}>
            Cancel
          </Button>
          <Button
            type="submit"
            color={danger ? 'red' : undefined}
            disabled={disabled}
            loading={submit.isPending}
          >
            {verb}
          </Button>
        </Group>
      </Stack>
    </Modal>
  );
}
