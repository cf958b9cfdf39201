import { Button, Group, Stack } from '@mantine/core';
import { useWindowEvent } from '@mantine/hooks';
import { useMutation } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { problemOf } from '../api/client';
import { queryClient } from '../api/queries';
import { Dialog } from '../ui/Dialog';
import { ProblemAlert } from '../ui/ProblemAlert';
import { type User, UserList } from './UserList';

interface FormDialogProps {
  title: string;
  /** The words on its button. */
  action: string;
  size?: number;
  isDangerous?: boolean;
  disabled?: boolean;
  /** More has been typed than a name, so Escape does not close it, and closing the tab asks first. */
  holdsWork?: boolean;
  /** The dialog closes if this succeeds. Otherwise it shows why, and keeps what was typed. */
  onSubmit: () => Promise<unknown>;
  /** `onSubmit` goes to another screen, which takes the dialog with it. */
  leaves?: boolean;
  /** Someone else changed the item. Everything on screen is read again; read whatever else is needed. */
  onOutdated?: () => void;
  onClose: () => void;
  children: ReactNode;
}

export function FormDialog(props: FormDialogProps): ReactNode {
  const {
    title,
    action,
    size = 480,
    isDangerous = false,
    holdsWork = false,
    disabled,
    onSubmit,
    onClose,
    children,
  } = props;
  const submit = useMutation({
    mutationFn: onSubmit,
    async onError(error) {
      if (problemOf(error).code !== 'version-conflict') return;
      props.onOutdated?.();
      await queryClient.invalidateQueries();
    },
  });
  useWindowEvent('beforeunload', (event) => holdsWork && event.preventDefault());
  const users = submit.error === null ? undefined : (problemOf(submit.error).users as User[] | undefined);
  return (
    <Dialog onClose={onClose} closeOnEscape={!holdsWork} title={title} size={size}>
      <form
        onSubmit={(event) => {
          // An editor inside may have a form of its own, whose events reach this one through its portal.
          if (event.target !== event.currentTarget) return;
          event.preventDefault();
          submit.mutate(undefined, { onSuccess: props.leaves === true ? undefined : onClose });
        }}
      >
        <Stack>
          {children}
          <ProblemAlert error={submit.error} />
          {users !== undefined && <UserList users={users} />}
          <Group justify="flex-end" gap="xs">
            <Button variant="default" onClick={onClose}>
              Cancel
            </Button>
            <Button
              type="submit"
              color={isDangerous ? 'red' : undefined}
              loading={submit.isPending}
              disabled={disabled}
            >
              {action}
            </Button>
          </Group>
        </Stack>
      </form>
    </Dialog>
  );
}
