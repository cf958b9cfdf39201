import { asWarned, ScheduleWarning } from '../../changes/releases/ScheduledWork';
import { Checkbox, Text } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { api, ApiError, problemOf, type Schemas, send } from '../../app/api/client';
import { queryClient } from '../../app/api/queries';
import { namedVersionOf } from '../../app/api/versions';
import { ActionDialog } from '../../ui/ActionDialog';
import { NameDialog } from '../../ui/NameDialog';
import { count } from '../../ui/words';
import type { TaggedForm } from './form-api';

const FIRST_FIELDS: Schemas['FormFieldInput'][] = [
  { type: 'text', label: 'Name', required: true },
  { type: 'email', label: 'Email', required: true },
  { type: 'long-text', label: 'Message' },
];

export function NewFormDialog({ onClose }: { onClose: () => void }): ReactNode {
  return (
    <NameDialog
      noun="form"
      description="Such as “Contact”. Visitors do not see it."
      create={(name) => send(api.POST('/api/forms', { body: { name, fields: FIRST_FIELDS } }))}
      onClose={onClose}
    />
  );
}

interface DeleteProps {
  form: TaggedForm;
  onDeleted: () => unknown;
  onClose: () => void;
}

export function DeleteFormDialog({ form: { resource, etag }, onDeleted, onClose }: DeleteProps): ReactNode {
  const { id, name, submissionCount } = resource;
  // A number, so that a submission which arrives meanwhile has to be agreed to again.
  const [submissions, setSubmissions] = useState(0);
  const remove = async (): Promise<void> => {
    const params = { ...namedVersionOf(id, etag), query: { submissions, ...asWarned(resource) } };
    try {
      await send(api.DELETE('/api/forms/{name}', { params }));
    } catch (error) {
      const problem = problemOf(error);
      if (problem.code !== 'has-submissions') throw error;
      await queryClient.invalidateQueries();
      throw new ApiError({
        ...problem,
        detail: 'A submission has arrived meanwhile, so nothing was deleted.',
      });
    }
    await onDeleted();
  };
  return (
    <ActionDialog
      title={`Delete “${name}”?`}
      action="Delete"
      isDangerous
      affects={{ type: 'form', id }}
      leaves
      disabled={submissions < submissionCount}
      onSubmit={remove}
      onClose={onClose}
    >
      <Text inherit>You can bring the form back from the trash, but not its submissions.</Text>
      <ScheduleWarning scheduled={resource.scheduled} />
      {submissionCount > 0 && (
        <Checkbox
          label={`Delete its ${count(submissionCount, 'submission')} too`}
          description="To keep a copy, export them first."
          checked={submissions >= submissionCount}
          onChange={({ target }) => setSubmissions(target.checked ? submissionCount : 0)}
        />
      )}
    </ActionDialog>
  );
}
