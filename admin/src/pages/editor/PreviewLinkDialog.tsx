import { Button, CopyButton, Group, NativeSelect, Stack, Text, TextInput } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { api, send } from '../../api/client';
import { Dialog } from '../../ui/Dialog';
import { Loaded } from '../../ui/Loaded';
import { exactTime } from '../../ui/When';
import type { Page } from '../page-api';
import { usePreviewRequest } from './use-preview-request';

const LIFETIMES = Object.entries({ 'An hour': 1, 'A day': 24, 'A week': 7 * 24, '30 days': 30 * 24 }).map(
  ([label, hours]) => ({ label, value: String(hours * 3_600) }),
);

export function PreviewLinkDialog({ page, onClose }: { page: Page; onClose: () => void }): ReactNode {
  const [expiresIn, setExpiresIn] = useState(86_400);
  const body = { ...usePreviewRequest(page), expiresIn };
  const link = useQuery({
    queryKey: ['preview-link', body],
    queryFn: () => send(api.POST('/api/previews', { body })),
    refetchOnWindowFocus: false,
    gcTime: 0,
  });
  return (
    <Dialog onClose={onClose} title="Preview link">
      <Stack>
        <Text size="sm" c="dimmed">
          Anyone who has the link sees this page’s latest draft, without signing in.
        </Text>
        <NativeSelect
          label="Works for"
          data={LIFETIMES}
          value={expiresIn}
          onChange={({ target }) => setExpiresIn(Number(target.value))}
        />
        <Loaded query={link}>
          {({ url, expiresAt }) => (
            <>
              <TextInput
                label="Link"
                description={`It expires on ${exactTime(expiresAt)}.`}
                inputWrapperOrder={['label', 'input', 'description']}
                readOnly
                value={url}
                onFocus={({ target }) => target.select()}
              />
              <Group justify="flex-end" gap="xs">
                <Button component="a" href={url} target="_blank" rel="noreferrer" variant="default">
                  Open
                </Button>
                <CopyButton value={url}>
                  {({ copied, copy }) => (
                    <Button onClick={copy}>{copied ? 'Copied' : 'Copy the link'}</Button>
                  )}
                </CopyButton>
              </Group>
            </>
          )}
        </Loaded>
      </Stack>
    </Dialog>
  );
}
