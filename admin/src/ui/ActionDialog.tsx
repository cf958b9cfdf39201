import type { ItemRef } from '../app/kinds';
import { Refusal } from '../changes/releases/Refusal';
import { useHotkeys } from '@mantine/hooks';
import { useMutation } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { problemOf } from '../app/api/client';
import { queryClient } from '../app/api/queries';
import { FormDialog } from './Dialog';
import { useLeaveGuard } from './leave-guard';
import { ProblemAlert } from './ProblemAlert';
import { useOneAtATime } from './use-one-at-a-time';
import { UsedBy } from './UsedBy';
import { type User, UserList } from './UserList';

interface ActionDialogProps {
  title: string;
  /** The words on its button. */
  action: string;
  size?: number;
  isDangerous?: boolean;
  disabled?: boolean;
  /** More has been typed than a name, so Escape does not close it, leaving asks first, and Ctrl-S sends it. */
  holdsWork?: boolean;
  /** What uses this item is listed before anything is sent. */
  affects?: ItemRef | undefined;
  /** The dialog closes if this succeeds. Otherwise it shows why, and keeps what was typed. */
  onSubmit: (asDraft: boolean) => Promise<unknown>;
  /** Offers "Save as draft" too. */
  mayBeDraft?: boolean;
  /** `onSubmit` goes to another screen, which takes the dialog with it. */
  leaves?: boolean;
  /** Someone else changed the item. Everything on screen is read again; read whatever else is needed. */
  onOutdated?: () => void;
  onClose: () => void;
  children: ReactNode;
}

/** A FormDialog for one action whose fields keep their own state. A refusal lists whatever uses the item. */
export function ActionDialog(props: ActionDialogProps): ReactNode {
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
    mutationFn: (asDraft: boolean) => onSubmit(asDraft),
    async onError(error) {
      if (problemOf(error).code !== 'version-conflict') return;
      props.onOutdated?.();
      await queryClient.invalidateQueries();
    },
  });
  useLeaveGuard({
    hasUnsaved: () => holdsWork && (submit.isIdle || submit.isError),
    warning: 'What you typed in this dialog is not saved, and will be lost.',
  });
  const problem = submit.error === null ? undefined : problemOf(submit.error);
  const alone = useOneAtATime();
  const send = (asDraft: boolean) => () =>
    alone((onSettled) =>
      submit.mutate(asDraft, { onSuccess: props.leaves === true ? undefined : onClose, onSettled }),
    );
  const form = { problem, isPending: submit.isPending, submit: send(false), submitDraft: send(true) };
  useHotkeys(holdsWork && disabled !== true ? [['mod+S', form.submit]] : [], [], true);
  const refusal =
    problem?.held !== undefined ? (
      <Refusal problem={problem} />
    ) : (
      <>
        <ProblemAlert problem={problem} />
        {problem?.users !== undefined && <UserList users={problem.users as User[]} />}
      </>
    );
  return (
    <FormDialog
      {...{ form, refusal, title, action, size, disabled, onClose }}
      danger={isDangerous}
      mayBeDraft={props.mayBeDraft}
      closeOnEscape={!holdsWork}
    >
      {children}
      {props.affects !== undefined && problem?.users === undefined && <UsedBy item={props.affects} />}
    </FormDialog>
  );
}
