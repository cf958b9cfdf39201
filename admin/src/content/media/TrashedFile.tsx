import { Button, Group, Stack, Text } from '@mantine/core';
import { useMutation } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { api, send, type Tagged } from '../../app/api/client';
import { versionOf } from '../../app/api/versions';
import { useCan } from '../../app/shell/me';
import { notifyDone } from '../../ui/notify';
import { ProblemAlert } from '../../ui/ProblemAlert';
import { UsedBy } from '../../ui/UsedBy';
import { When } from '../../ui/When';
import type { Media } from './media-api';

export function TrashedFile({ file, onDone }: { file: Tagged<Media>; onDone: () => void }): ReactNode {
  const media = file.resource;
  const [canRestore, canPurge] = [useCan('editor'), useCan('administrator')];
  const params = versionOf(file);
  const action = useMutation({
    async mutationFn(kind: 'restore' | 'purge') {
      await (kind === 'restore'
        ? send(api.POST('/api/media/{id}/restore', { params }))
        : send(api.POST('/api/media/{id}/purge', { params })));
    },
    onSuccess(_, kind) {
      notifyDone(kind === 'restore' ? `Restored ${media.name}` : `Removed ${media.name} for good`);
      onDone();
    },
  });
  const purge = (): void => {
    if (
      confirm(
        `${media.name} and its earlier versions cannot be brought back. Older revisions of pages that use it will show nothing.`,
      )
    )
      action.mutate('purge');
  };
  return (
    <Stack>
      <Text size="sm">
        Moved to the trash: <When time={media.deletedAt ?? media.updatedAt} />. Visitors cannot get it until
        it is restored.
      </Text>
      <UsedBy item={{ type: 'media', id: media.id }} />
      <ProblemAlert error={action.error} />
      <Group justify="flex-end" gap="xs">
        {canPurge && (
          <Button variant="default" c="var(--bad)" disabled={action.isPending} onClick={purge}>
            Remove for good
          </Button>
        )}
        {canRestore && (
          <Button loading={action.isPending} onClick={() => action.mutate('restore')}>
            Restore
          </Button>
        )}
      </Group>
    </Stack>
  );
}
