import { Text, TextInput } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { api, send, sendTagged } from '../../app/api/client';
import { shownVersionOf } from '../../app/api/versions';
import { ActionDialog } from '../../ui/ActionDialog';
import { FormDialog } from '../../ui/Dialog';
import { SelectField } from '../../ui/SelectField';
import { useForm } from '../../ui/use-form';
import { lastNameOf, parentOf, pathIn } from './describe';
import { type Folder, foldersQuery } from './media-api';

interface FolderDialogProps {
  /** Gets the path of the folder to show next. */
  onDone: (path: string) => void;
  onClose: () => void;
}

function shownVersion(folder: Folder): ReturnType<typeof shownVersionOf> {
  const reading = sendTagged(api.GET('/api/media-folders/{id}', { params: { path: { id: folder.id } } }));
  return shownVersionOf('folder', folder, reading);
}

/** Without a `folder`, it makes one in `parent`. */
export function FolderDialog(
  props: FolderDialogProps & { folder: Folder | undefined; parent: string },
): ReactNode {
  const { folder, parent, onDone, onClose } = props;
  const form = useForm(
    { name: lastNameOf(folder?.path ?? ''), parent },
    async (values) => {
      const body = { path: pathIn(values.parent, values.name) };
      return send(
        folder === undefined
          ? api.POST('/api/media-folders', { body })
          : api.PATCH('/api/media-folders/{id}', { params: await shownVersion(folder), body }),
      );
    },
    ({ path }) => onDone(path),
  );
  const parents = (useQuery(foldersQuery).data ?? [])
    .filter(({ path }) => folder === undefined || !`${path}/`.startsWith(`${folder.path}/`))
    .map(({ path }) => ({ value: path, label: path }));
  return (
    <FormDialog
      {...{ form, onClose }}
      title={folder === undefined ? 'New folder' : 'Rename or move the folder'}
      action={folder === undefined ? 'Create' : 'Save'}
      disabled={form.values.name.trim() === ''}
    >
      <TextInput label="Name" required data-autofocus maxLength={200} {...form.field('name')} />
      <SelectField
        label="Inside"
        data={[{ value: '', label: 'Library' }, ...parents]}
        value={form.values.parent}
        onChange={(path) => form.set({ parent: path })}
      />
    </FormDialog>
  );
}

export function DeleteFolderDialog({
  folder,
  onDone,
  onClose,
}: FolderDialogProps & { folder: Folder }): ReactNode {
  const remove = async (): Promise<void> => {
    await send(api.DELETE('/api/media-folders/{id}', { params: await shownVersion(folder) }));
    onDone(parentOf(folder.path));
  };
  return (
    <ActionDialog title="Delete this folder?" action="Delete" isDangerous onSubmit={remove} onClose={onClose}>
      <Text size="sm">{folder.path} can be deleted only if it is empty.</Text>
    </ActionDialog>
  );
}
