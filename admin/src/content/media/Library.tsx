import { Breadcrumbs, Button, FileButton, Group, Stack, Text } from '@mantine/core';
import { IconFolder, IconPhoto, IconUpload } from '@tabler/icons-react';
import { useQuery } from '@tanstack/react-query';
import { type ReactNode, useRef, useState } from 'react';
import { api, send } from '../../app/api/client';
import { sendFile } from '../../app/api/upload';
import { useCan } from '../../app/shell/me';
import { Empty } from '../../ui/Empty';
import { FilterBar, NoMatch } from '../../ui/FilterBar';
import { Loaded } from '../../ui/Loaded';
import { notifyFailure } from '../../ui/notify';
import { SearchBox } from '../../ui/SearchBox';
import { ShowMore } from '../../ui/ShowMore';
import { useList } from '../../ui/use-list';
import { lastNameOf, parentOf, pathIn } from './describe';
import { type Dropped, DropZone } from './DropZone';
import { FileGrid } from './FileGrid';
import { foldersQuery, type Media } from './media-api';
import { UploadList } from './UploadList';
import type { Uploads } from './use-uploads';

interface LibraryProps {
  folder: string;
  onFolder: (path: string) => void;
  onOpen: (media: Media) => void;
  uploads: Uploads;
  imagesOnly?: boolean;
  /** Beside the name of the folder. */
  folderTools?: ReactNode;
}

/** Browses, searches and takes uploads, for the Media screen and for the picker. */
export function Library({
  folder,
  onFolder,
  onOpen,
  uploads,
  imagesOnly = false,
  folderTools,
}: LibraryProps): ReactNode {
  const canEdit = useCan('editor');
  const [q, setQ] = useState<string | null>(null);
  const noun = imagesOnly ? 'image' : 'file';
  const resetInput = useRef<() => void>(null);
  const query = { ...(q === null ? { folder } : { q }), images: String(imagesOnly) };
  const files = useList(['media', query], (paging) =>
    send(api.GET('/api/media', { params: { query: { ...query, ...paging } } })),
  );
  const folders = (useQuery(foldersQuery).data ?? []).filter(
    ({ path }) => q === null && parentOf(path) === folder,
  );

  const upload = (dropped: readonly Dropped[]): void => {
    setQ(null);
    for (const { file, folders: below } of dropped) {
      const search = new URLSearchParams({ name: file.name, folder: below.reduce(pathIn, folder) });
      const address = `/api/media?${search.toString()}`;
      void uploads.add(file, (transfer) => sendFile(file, { method: 'POST', address }, transfer));
    }
    resetInput.current?.();
  };

  return (
    <DropZone onDrop={canEdit ? (dropped) => void dropped.then(upload, notifyFailure) : undefined}>
      <FilterBar>
        <SearchBox
          label="Search the library"
          placeholder="Search names and alt text"
          data-autofocus
          value={q}
          onSearch={setQ}
        />
        {canEdit && (
          <FileButton
            multiple
            accept={imagesOnly ? 'image/*' : undefined}
            resetRef={resetInput}
            onChange={(chosen) => upload(chosen.map((file) => ({ file, folders: [] })))}
          >
            {(props) => (
              <Button {...props} leftSection={<IconUpload size={16} aria-hidden />}>
                Upload
              </Button>
            )}
          </FileButton>
        )}
      </FilterBar>
      <Stack>
        <UploadList uploads={uploads.list} />
        <Group gap="xs" mih={28}>
          {q === null ? (
            <Trail folder={folder} onFolder={onFolder} />
          ) : (
            <Text size="sm" fw={600}>
              Found in all folders
            </Text>
          )}
          {q === null && folderTools}
        </Group>
        {folders.length > 0 && (
          <Group gap="xs" role="group" aria-label="Folders">
            {folders.map(({ id, path }) => (
              <Button
                key={id}
                variant="default"
                maw={260}
                leftSection={<IconFolder size={16} aria-hidden />}
                onClick={() => onFolder(path)}
              >
                {lastNameOf(path)}
              </Button>
            ))}
          </Group>
        )}
        <Loaded query={files}>
          {(all) =>
            all.length > 0 ? (
              <FileGrid files={all} onOpen={onOpen} />
            ) : q !== null ? (
              <NoMatch noun={noun} />
            ) : (
              <Empty icon={IconPhoto} title={`No ${noun}s here yet`}>
                {canEdit ? 'Drop files or folders here, or choose Upload.' : undefined}
              </Empty>
            )
          }
        </Loaded>
      </Stack>
      <ShowMore list={files} />
    </DropZone>
  );
}

function Trail({ folder, onFolder }: Pick<LibraryProps, 'folder' | 'onFolder'>): ReactNode {
  const names = folder === '' ? [] : folder.split('/');
  return (
    <Breadcrumbs role="navigation" aria-label="Folder" separatorMargin={8}>
      {['Library', ...names].map((name, depth) =>
        depth === names.length ? (
          <Text key={depth} size="sm" fw={600} aria-current="location">
            {name}
          </Text>
        ) : (
          <Button
            key={depth}
            variant="transparent"
            size="compact-sm"
            px={0}
            onClick={() => onFolder(names.slice(0, depth).join('/'))}
          >
            {name}
          </Button>
        ),
      )}
    </Breadcrumbs>
  );
}
