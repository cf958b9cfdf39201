import { Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { api, send } from '../../../app/api/client';
import { versionOf } from '../../../app/api/versions';
import { asWarned, ScheduleWarning } from '../../../changes/releases/ScheduledWork';
import { ActionDialog } from '../../../ui/ActionDialog';
import { notifyDone } from '../../../ui/notify';
import type { SubjectProps } from './subject';

export function DeleteDialog(props: SubjectProps & { onDeleted?: () => unknown }): ReactNode {
  const { page, current, onDeleted, onClose } = props;
  const remove = async (): Promise<void> => {
    await send(
      api.DELETE('/api/pages/{id}', { params: { ...versionOf(await current()), query: asWarned(page) } }),
    );
    await onDeleted?.();
    notifyDone(`${page.path} is in the trash.`);
  };
  return (
    <ActionDialog
      title={`Delete ${page.path === '/' ? 'the home page' : page.path}?`}
      action="Delete"
      isDangerous
      affects={{ type: 'page', id: page.id }}
      leaves={onDeleted !== undefined}
      onSubmit={remove}
      onClose={onClose}
    >
      <Text size="sm">
        {page.publishedPath !== null && 'It comes off the site at once. '}
        You can restore it from the trash. Any pages below it stay where they are.
      </Text>
      <ScheduleWarning scheduled={page.scheduled} />
    </ActionDialog>
  );
}
