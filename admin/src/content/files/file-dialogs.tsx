import { Checkbox, Text, TextInput } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { ActionDialog } from '../../ui/ActionDialog';
import { count } from '../../ui/words';
import type { Dropped } from '../media/DropZone';
import type { Uploads } from '../media/use-uploads';
import { deleteFile, setPublished, type SiteFile, uploadFile } from './file-calls';

const CHANGES = {
  publish: {
    action: 'Publish',
    effect: 'Anyone who has its address will be able to open it.',
    send: (file: SiteFile) => setPublished(file, true),
  },
  unpublish: {
    action: 'Unpublish',
    effect: 'It is kept, but visitors no longer get it, also where a page uses it.',
    send: (file: SiteFile) => setPublished(file, false),
  },
  delete: {
    action: 'Delete',
    effect: 'Pages that use it will lack it. You can bring it back from the trash.',
    send: deleteFile,
  },
};

export type Change = keyof typeof CHANGES;

export function ChangeDialog(props: { change: Change; file: SiteFile; onClose: () => void }): ReactNode {
  const { change, file, onClose } = props;
  const { action, effect, send } = CHANGES[change];
  return (
    <ActionDialog
      title={`${action} this file?`}
      action={action}
      isDangerous={change === 'delete'}
      affects={change === 'publish' ? undefined : { type: 'file', id: file.id }}
      onSubmit={() => send(file)}
      onClose={onClose}
    >
      <Text size="sm" fw={550} style={{ overflowWrap: 'anywhere' }}>
        {file.path}
      </Text>
      <Text size="sm">{effect}</Text>
    </ActionDialog>
  );
}

interface UploadDialogProps {
  files: readonly Dropped[];
  uploads: Uploads;
  onClose: () => void;
}

/** Asks where they go. The uploads then go on in the list. */
export function UploadDialog({ files, uploads, onClose }: UploadDialogProps): ReactNode {
  const [folder, setFolder] = useState('/');
  const [replace, setReplace] = useState(false);
  const pathOf = ({ file, folders }: Dropped): string =>
    `/${[...folder.trim().split('/'), ...folders, file.name].filter(Boolean).join('/')}`;
  const start = (): Promise<void> => {
    for (const dropped of files) {
      const path = pathOf(dropped).replace(/[%?#]/g, encodeURIComponent);
      void uploads.add(dropped.file, (transfer) => uploadFile(dropped.file, { path, replace }, transfer));
    }
    return Promise.resolve();
  };
  const [first] = files.slice(0, 1).map(pathOf);
  return (
    <ActionDialog
      title={`Upload ${count(files.length, 'file')}`}
      action="Upload"
      onSubmit={start}
      onClose={onClose}
    >
      <TextInput
        label="Folder"
        placeholder="/images"
        data-autofocus
        value={folder}
        onChange={({ target }) => setFolder(target.value)}
      />
      <Text size="sm" style={{ overflowWrap: 'anywhere' }}>
        Visitors get <b>{first}</b>
        {files.length > 1 && ` and ${count(files.length - 1, 'other')}`} at once.
      </Text>
      <Checkbox
        label="Replace files that have the same paths"
        checked={replace}
        onChange={({ target }) => setReplace(target.checked)}
      />
    </ActionDialog>
  );
}
