import { Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { api, send } from '../../../app/api/client';
import { versionOf } from '../../../app/api/versions';
import { asWarned, ScheduleWarning } from '../../../changes/releases/ScheduledWork';
import { ActionDialog } from '../../../ui/ActionDialog';
import { notifyDone } from '../../../ui/notify';
import type { SubjectProps } from './subject';
import { useOnwardRedirect } from './use-onward-redirect';

export function DeleteDialog(props: SubjectProps & { onDeleted?: () => unknown }): ReactNode {
  const { page, current, onDeleted, onClose } = props;
  const redirect = useOnwardRedirect(page);
  const remove = async (): Promise<void> => {
    const version = versionOf(await current());
    await redirect.save();
    // The dialog has listed what links to it.
    const query = { ...asWarned(page), breakLinks: 'true' };
    await send(api.DELETE('/api/pages/{id}', { params: { ...version, query } }));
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
      {redirect.field}
      <ScheduleWarning scheduled={page.scheduled} />
    </ActionDialog>
  );
}
