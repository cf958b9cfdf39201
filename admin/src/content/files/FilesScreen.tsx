import { DraftNotices } from '../../changes/drafts/DraftNotice';
import { ItemHistory } from '../../changes/history/HistoryDrawer';
import { UsedByDialog } from '../../ui/UsedBy';
import { Button, FileButton, Stack } from '@mantine/core';
import { IconFiles, IconUpload } from '@tabler/icons-react';
import { type ReactNode, useRef, useState } from 'react';
import { api, send } from '../../app/api/client';
import { DataTable } from '../../ui/DataTable';
import { Empty } from '../../ui/Empty';
import { FilterBar, NoMatch, OneOrAll } from '../../ui/FilterBar';
import { Loaded } from '../../ui/Loaded';
import { notifyDone, notifyFailure } from '../../ui/notify';
import { Screen } from '../../ui/Screen';
import { SearchBox } from '../../ui/SearchBox';
import { ShowMore } from '../../ui/ShowMore';
import { useParam } from '../../ui/use-address';
import { useList } from '../../ui/use-list';
import { type Dropped, DropZone } from '../media/DropZone';
import { UploadList } from '../media/UploadList';
import { useUploads } from '../media/use-uploads';
import { type SiteFile, uploadFile } from './file-calls';
import { type Change, ChangeDialog, UploadDialog } from './file-dialogs';
import { FileRow } from './FileRow';

const FILTERS = [
  { value: 'true', label: 'Live' },
  { value: 'false', label: 'Unpublished' },
];

type Task =
  | { files: readonly Dropped[] }
  | { change: Change; file: SiteFile }
  | { used: SiteFile }
  | { history: SiteFile };

export function FilesScreen(): ReactNode {
  const [q, setQ] = useParam('q');
  const [asked, setPublished] = useParam('published');
  const published = asked === 'true' || asked === 'false' ? asked : undefined;
  const [task, setTask] = useState<Task>();
  const uploads = useUploads();
  const resetInput = useRef<() => void>(null);
  const files = useList(['files', q, published], (paging) =>
    send(api.GET('/api/files', { params: { query: { ...paging, q: q ?? undefined, published } } })),
  );

  const onClose = (): void => setTask(undefined);
  const take = (dropped: readonly Dropped[]): void => {
    if (dropped.length > 0) setTask({ files: dropped });
    resetInput.current?.();
  };
  const replace = async ({ path }: SiteFile, content: File): Promise<void> => {
    const done = await uploads.add(content, (transfer) =>
      uploadFile(content, { path, replace: true }, transfer),
    );
    if (done !== undefined) notifyDone(`${path} was replaced. Its history keeps the old file.`);
  };
  const isFiltered = q !== null || published !== undefined;
  return (
    <Screen
      title="Files"
      lead="Images, scripts and documents at paths of their own. Photos and videos lose where they were taken."
      actions={
        <FileButton
          multiple
          resetRef={resetInput}
          onChange={(chosen) => take(chosen.map((file) => ({ file, folders: [] })))}
        >
          {(props) => (
            <Button {...props} leftSection={<IconUpload size={16} aria-hidden />}>
              Upload
            </Button>
          )}
        </FileButton>
      }
    >
      <DropZone onDrop={(dropped) => void dropped.then(take, notifyFailure)}>
        <DraftNotices type="file" status="changed" />
        <FilterBar>
          <SearchBox label="Search paths" value={q} onSearch={setQ} />
          <OneOrAll label="Status" choices={FILTERS} value={published} onChange={setPublished} />
        </FilterBar>
        <Stack>
          <UploadList uploads={uploads.list} />
          <Loaded query={files}>
            {(all) =>
              all.length === 0 && isFiltered ? (
                <NoMatch noun="file" />
              ) : all.length === 0 ? (
                <Empty icon={IconFiles} title="No files yet">
                  An import brings its site’s files here once it is published. Drop in others that need an
                  exact path, such as /favicon.ico. Editors’ images belong under Media.
                </Empty>
              ) : (
                <DataTable label="Files" columns={['Path', 'Status', 'Actions']}>
                  {all.map((file) => (
                    <FileRow
                      key={file.id}
                      file={file}
                      onChange={(change) => setTask({ change, file })}
                      onShowUsers={() => setTask({ used: file })}
                      onShowHistory={() => setTask({ history: file })}
                      onReplace={(content) => void replace(file, content)}
                    />
                  ))}
                </DataTable>
              )
            }
          </Loaded>
        </Stack>
        <ShowMore list={files} />
      </DropZone>
      {task !== undefined &&
        ('files' in task ? (
          <UploadDialog files={task.files} uploads={uploads} onClose={onClose} />
        ) : 'history' in task ? (
          <ItemHistory
            item={{ type: 'file', id: task.history.id, name: task.history.path }}
            onClose={onClose}
          />
        ) : 'used' in task ? (
          <UsedByDialog item={{ type: 'file', id: task.used.id }} name={task.used.path} onClose={onClose} />
        ) : (
          <ChangeDialog {...task} onClose={onClose} />
        ))}
    </Screen>
  );
}
