import { Button, Group } from '@mantine/core';
import { IconArrowLeft, IconFolderPlus, IconPencil, IconTrash } from '@tabler/icons-react';
import { useQuery } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { useSearchParams } from 'react-router';
import { api, send } from '../../app/api/client';
import { useCan } from '../../app/shell/me';
import { Empty } from '../../ui/Empty';
import { Loaded } from '../../ui/Loaded';
import { RowButton } from '../../ui/RowButton';
import { Screen } from '../../ui/Screen';
import { ShowMore } from '../../ui/ShowMore';
import { useParam } from '../../ui/use-address';
import { useList } from '../../ui/use-list';
import { parentOf } from './describe';
import { FileDialog } from './FileDialog';
import { FileGrid } from './FileGrid';
import { DeleteFolderDialog, FolderDialog } from './folder-dialogs';
import { Library } from './Library';
import { type Folder, foldersQuery, type Media } from './media-api';
import { useUploads } from './use-uploads';

type Task = { kind: 'edit'; folder?: Folder } | { kind: 'delete'; folder: Folder };

export function MediaScreen(): ReactNode {
  const canEdit = useCan('editor');
  // Each folder is a step in the browser's history.
  const [address, goTo] = useSearchParams();
  const [fileId, setFileId] = useParam('file');
  const [task, setTask] = useState<Task>();
  const uploads = useUploads();
  const [path, showsTrash] = [address.get('folder') ?? '', address.has('trash')];
  const folder = useQuery(foldersQuery).data?.find((one) => one.path === path);

  const open = ({ id }: Media): void => setFileId(id);
  const onClose = (): void => setTask(undefined);
  const show = (next: string): void => {
    onClose();
    goTo(next === '' ? {} : { folder: next });
  };
  const action = (label: string, Picture: typeof IconTrash, onClick: () => void): ReactNode => (
    <Button variant="default" leftSection={<Picture size={16} aria-hidden />} onClick={onClick}>
      {label}
    </Button>
  );
  const folderTools = canEdit && folder !== undefined && (
    <Group gap={0}>
      <RowButton
        label="Rename or move the folder"
        icon={IconPencil}
        onClick={() => setTask({ kind: 'edit', folder })}
      />
      <RowButton
        label="Delete the folder"
        icon={IconTrash}
        onClick={() => setTask({ kind: 'delete', folder })}
      />
    </Group>
  );

  return (
    <Screen
      title={showsTrash ? 'Deleted files' : 'Media'}
      lead={
        showsTrash
          ? 'Files stay here until an administrator removes them for good.'
          : 'Images and files for this site. Anyone who has the address of one can open it.'
      }
      actions={
        showsTrash ? (
          action('Back to the library', IconArrowLeft, () => show(''))
        ) : (
          <>
            {action('Deleted files', IconTrash, () => goTo({ trash: 'true' }))}
            {canEdit && action('New folder', IconFolderPlus, () => setTask({ kind: 'edit' }))}
          </>
        )
      }
    >
      {showsTrash ? (
        <Trash onOpen={open} />
      ) : (
        <Library {...{ uploads, folderTools }} folder={path} onFolder={show} onOpen={open} />
      )}
      {fileId !== null && <FileDialog key={fileId} id={fileId} onClose={() => setFileId(null)} />}
      {task?.kind === 'edit' && (
        <FolderDialog
          folder={task.folder}
          parent={task.folder === undefined ? path : parentOf(task.folder.path)}
          onDone={show}
          onClose={onClose}
        />
      )}
      {task?.kind === 'delete' && <DeleteFolderDialog folder={task.folder} onDone={show} onClose={onClose} />}
    </Screen>
  );
}

function Trash({ onOpen }: { onOpen: (media: Media) => void }): ReactNode {
  const files = useList(['media-trash'], (paging) =>
    send(api.GET('/api/media', { params: { query: { ...paging, trash: 'true' } } })),
  );
  return (
    <>
      <Loaded query={files}>
        {(all) =>
          all.length === 0 ? (
            <Empty icon={IconTrash} title="No deleted files" />
          ) : (
            <FileGrid files={all} onOpen={onOpen} />
          )
        }
      </Loaded>
      <ShowMore list={files} />
    </>
  );
}
