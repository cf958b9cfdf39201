import { DraftNotice } from '../../changes/drafts/DraftNotice';
import { HistoryButton, ItemHistory } from '../../changes/history/HistoryDrawer';
import { Button, FileButton, Group, Stack, Text, Textarea, TextInput } from '@mantine/core';
import { useMutation, useQuery } from '@tanstack/react-query';
import { type ReactNode, useRef, useState } from 'react';
import { api, problemOf, send, type Tagged, withSite } from '../../app/api/client';
import { queryClient } from '../../app/api/queries';
import { sendFile } from '../../app/api/upload';
import { versionOf } from '../../app/api/versions';
import { useCan } from '../../app/shell/me';
import { useLiveOrigin } from '../../app/shell/site';
import { isSame } from '../../editors/drafts/merge';
import { Dialog } from '../../ui/Dialog';
import { FormStack } from '../../ui/FormStack';
import { useLeaveGuard } from '../../ui/leave-guard';
import { Loaded } from '../../ui/Loaded';
import { notifyDone } from '../../ui/notify';
import { ProblemAlert } from '../../ui/ProblemAlert';
import { SelectField } from '../../ui/SelectField';
import { UsedBy } from '../../ui/UsedBy';
import { When } from '../../ui/When';
import { factsText } from './describe';
import { EarlierVersions } from './EarlierVersions';
import { FocalPoint } from './FocalPoint';
import { foldersQuery, type Media, useFileAddress, useMedia } from './media-api';
import { Thumbnail } from './Thumbnail';
import { TrashedFile } from './TrashedFile';
import { UploadList } from './UploadList';
import { useUploads } from './use-uploads';
import classes from './media.module.css';

/** Only what was edited is kept and sent, so someone else's change to another field is never overwritten. */
type Edits = Partial<Pick<Media, 'name' | 'alt' | 'folder' | 'focalPoint'>>;

const UNSAVED = 'Your changes to this file are not saved, and will be lost.';

export function FileDialog({ id, onClose }: { id: string; onClose: () => void }): ReactNode {
  const query = useMedia(id);
  const [edits, setEdits] = useState<Edits>({});
  const [showsHistory, setShowsHistory] = useState(false);
  const media = query.data?.resource;
  const hasUnsaved = (): boolean => media !== undefined && !isSame({ ...media, ...edits }, media);
  useLeaveGuard({ hasUnsaved, warning: UNSAVED });
  const close = (): void => {
    if (!hasUnsaved() || confirm(`${UNSAVED} Close anyway?`)) onClose();
  };
  if (showsHistory)
    return (
      <ItemHistory
        item={{ type: 'media', id, name: media?.name }}
        onRestored={() => setEdits({})}
        onClose={() => setShowsHistory(false)}
      />
    );
  const isTrashed = typeof media?.deletedAt === 'string';
  return (
    <Dialog
      title={media?.name ?? 'File'}
      size={isTrashed ? 480 : 980}
      classNames={{ title: classes.title }}
      onClose={close}
    >
      <Loaded query={query}>
        {(file) =>
          isTrashed ? (
            <TrashedFile file={file} onDone={onClose} />
          ) : (
            <>
              {file.resource.status !== 'published' && (
                <DraftNotice item={{ type: 'media', id }} state={file.resource} lead="A draft is waiting." />
              )}
              <Details
                onHistory={() => setShowsHistory(true)}
                {...{ file, edits }}
                onEdit={(more) => setEdits({ ...edits, ...more })}
                onDone={onClose}
              />
            </>
          )
        }
      </Loaded>
    </Dialog>
  );
}

interface DetailsProps {
  file: Tagged<Media>;
  edits: Edits;
  onEdit: (edits: Edits) => void;
  onHistory: () => void;
  onDone: () => void;
}

function Details({ file, edits, onEdit, onHistory, onDone }: DetailsProps): ReactNode {
  const media = file.resource;
  const { name, alt, folder, focalPoint } = { ...media, ...edits };
  const readOnly = !useCan('editor');
  const folders = useQuery(foldersQuery).data?.map(({ path }) => ({ value: path, label: path })) ?? [];
  const params = versionOf(file);
  const action = useMutation({
    async mutationFn(kind: 'save' | 'delete') {
      if (kind === 'save') await send(api.PATCH('/api/media/{id}', { params, body: edits }));
      else await send(api.DELETE('/api/media/{id}', { params }));
    },
    onSuccess(_, kind) {
      notifyDone(kind === 'save' ? `Saved ${name}` : `Moved ${media.name} to the trash`);
      onDone();
    },
    onError: () => queryClient.invalidateQueries(),
  });
  const refusal = action.error === null ? undefined : problemOf(action.error);
  const problem =
    refusal?.code === 'version-conflict'
      ? { ...refusal, detail: 'Someone changed this file meanwhile. Check it, and try again.' }
      : refusal;
  const text = { readOnly, variant: readOnly ? 'filled' : 'default' };

  return (
    <div className={classes.details}>
      <Stack gap="xs" align="center">
        {media.width === null ? (
          <Thumbnail media={media} />
        ) : (
          <FocalPoint
            media={media}
            point={focalPoint}
            onChange={readOnly ? undefined : (point) => onEdit({ focalPoint: point })}
          />
        )}
        <Text size="xs" c="dimmed" ta="center">
          {media.type} · {factsText(media)}
          <br />
          Added by {media.createdBy}, <When time={media.createdAt} />
        </Text>
        <FileActions file={file} readOnly={readOnly} onHistory={onHistory} />
        {!readOnly && <EarlierVersions media={media} />}
      </Stack>
      <FormStack
        gap="sm"
        form={{ problem, isPending: action.isPending, submit: () => !readOnly && action.mutate('save') }}
      >
        <TextInput
          {...text}
          label="Name"
          required={!readOnly}
          maxLength={255}
          value={name}
          onChange={({ target }) => onEdit({ name: target.value })}
        />
        {media.width !== null && (
          <Textarea
            {...text}
            label="Alt text"
            description="What the image shows, for those who cannot see it."
            autosize
            maxLength={1_000}
            value={alt}
            onChange={({ target }) => onEdit({ alt: target.value })}
          />
        )}
        <SelectField
          label="Folder"
          data={[{ value: '', label: 'Library' }, ...folders]}
          readOnly={readOnly}
          value={folder}
          onChange={(path) => onEdit({ folder: path })}
        />
        <References media={media} />
        <UsedBy item={{ type: 'media', id: media.id }} />
        <ProblemAlert problem={problem} />
        {!readOnly && (
          <Group justify="space-between" mt="xs">
            <Button
              variant="default"
              c="var(--bad)"
              disabled={action.isPending}
              onClick={() => action.mutate('delete')}
            >
              Move to the trash
            </Button>
            <Button type="submit" loading={action.isPending}>
              Save
            </Button>
          </Group>
        )}
      </FormStack>
    </div>
  );
}

function References({ media: { id, permalink } }: { media: Media }): ReactNode {
  const address = (useLiveOrigin() ?? '') + permalink;
  return Object.entries({ 'Lasting address': address, 'Id, for templates': id }).map(([label, value]) => (
    <TextInput
      key={label}
      {...{ label, value }}
      readOnly
      variant="filled"
      onFocus={({ target }) => target.select()}
    />
  ));
}

function FileActions({
  file: { resource: media, etag },
  readOnly,
  onHistory,
}: {
  file: Tagged<Media>;
  readOnly: boolean;
  onHistory: () => void;
}): ReactNode {
  const uploads = useUploads();
  const resetInput = useRef<() => void>(null);
  const replace = (next: File | null): void => {
    resetInput.current?.();
    if (next === null) return;
    if (
      !confirm(
        `${next.name} will replace ${media.name} wherever it is used, at once. The old file is kept as an earlier version.`,
      )
    )
      return;
    const ending = (name: string): string => /\.\w+$/.exec(name)?.[0] ?? '';
    const name = media.name.slice(0, media.name.length - ending(media.name).length) + ending(next.name);
    const address = `/api/media/${media.id}/file?name=${encodeURIComponent(name)}`;
    void uploads.add(next, (transfer) => sendFile(next, { method: 'PUT', address, etag }, transfer));
  };
  return (
    <>
      <Group gap="xs">
        <Button component="a" variant="default" size="xs" href={useFileAddress(media)} download={media.name}>
          Download
        </Button>
        {!readOnly && media.hasOriginal && (
          <Button
            component="a"
            variant="default"
            size="xs"
            download
            href={withSite(`/api/media/${media.id}/file?original=true`)}
            title="As it was uploaded. It may say where it was taken."
          >
            Download the original
          </Button>
        )}
        {!readOnly && (
          <FileButton
            resetRef={resetInput}
            accept={media.width === null ? undefined : 'image/*'}
            onChange={replace}
          >
            {(props) => (
              <Button {...props} variant="default" size="xs">
                Replace the file
              </Button>
            )}
          </FileButton>
        )}
        <HistoryButton size="xs" onClick={onHistory} />
      </Group>
      <UploadList uploads={uploads.list} />
    </>
  );
}
