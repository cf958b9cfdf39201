import { Button, Group, Stack, Text } from '@mantine/core';
import { useMutation } from '@tanstack/react-query';
import { Fragment, type ReactNode } from 'react';
import { api, send } from '../../app/api/client';
import { ActionDialog } from '../../ui/ActionDialog';
import { Dialog } from '../../ui/Dialog';
import { Pill } from '../../ui/Pill';
import { ProblemAlert } from '../../ui/ProblemAlert';
import { exactTime } from '../../ui/When';
import type { Form, Submission } from './form-api';
import classes from './forms.module.css';

const MAIL_STATUSES = {
  pending: ['notice', 'Sending'],
  retrying: ['warning', 'Retrying'],
  sent: ['good', 'Sent'],
  failed: ['bad', 'Failed'],
} as const;

interface SubmissionDialogProps {
  form: Form;
  submission: Submission;
  onClose: () => void;
}

export function answerText({ value }: Submission['answers'][number]): string {
  if (typeof value === 'boolean') return value ? 'Yes' : 'No';
  return [value].flat().join('\n');
}

export function MailPill({ mail: { status, error } }: { mail: NonNullable<Submission['mail']> }): ReactNode {
  const [tone, label] = MAIL_STATUSES[status === 'pending' && error !== null ? 'retrying' : status];
  return <Pill tone={tone}>{label}</Pill>;
}

export function SubmissionDialog({ form, submission, onClose }: SubmissionDialogProps): ReactNode {
  const { id, createdAt, path, answers, mail } = submission;
  const resend = useMutation({
    mutationFn: () =>
      send(
        api.POST('/api/forms/{name}/submissions/{id}/resend', { params: { path: { name: form.id, id } } }),
      ),
  });
  return (
    <Dialog title={`Sent from ${path}, ${exactTime(createdAt)}`} size="lg" onClose={onClose}>
      <Stack gap="xs" fz="sm">
        <dl className={classes.answers}>
          {answers.map((answer) => (
            <Fragment key={answer.key}>
              <dt>{answer.label}</dt>
              <dd dir="auto">{answerText(answer) || '–'}</dd>
            </Fragment>
          ))}
        </dl>
        <Group gap="xs">
          {mail !== null && (
            <>
              Mail <MailPill mail={mail} />
            </>
          )}
          {form.recipients.length > 0 && (
            <Button
              variant="default"
              size="xs"
              ml="auto"
              loading={resend.isPending}
              onClick={() => resend.mutate()}
            >
              {mail === null ? 'Mail it' : 'Mail it again'}
            </Button>
          )}
        </Group>
        {mail !== null && mail.error !== null && (
          <Text size="sm" c="var(--bad)" style={{ overflowWrap: 'anywhere' }}>
            {mail.error}
          </Text>
        )}
        <ProblemAlert error={resend.error} />
      </Stack>
    </Dialog>
  );
}

export function DeleteSubmissionDialog({ form, submission, onClose }: SubmissionDialogProps): ReactNode {
  const params = { path: { name: form.id, id: submission.id } };
  return (
    <ActionDialog
      title={`Delete the submission of ${exactTime(submission.createdAt)}?`}
      action="Delete"
      isDangerous
      onSubmit={() => send(api.DELETE('/api/forms/{name}/submissions/{id}', { params }))}
      onClose={onClose}
    >
      This cannot be undone. Mail and webhook calls that have gone out already are not called back.
    </ActionDialog>
  );
}
