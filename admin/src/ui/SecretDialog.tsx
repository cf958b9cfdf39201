import { Button, Group, Stack, Text, TextInput } from '@mantine/core';
import { useClipboard } from '@mantine/hooks';
import { IconCheck, IconCopy } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { Dialog } from './Dialog';

interface SecretDialogProps {
  title: string;
  label: string;
  secret: string;
  onClose: () => void;
  children: ReactNode;
}

/** A link or a token that the server gives out only once. */
export function SecretDialog({ title, label, secret, onClose, children }: SecretDialogProps): ReactNode {
  const clipboard = useClipboard();
  const Picture = clipboard.copied ? IconCheck : IconCopy;
  return (
    <Dialog title={title} onClose={onClose} size="lg">
      <Stack>
        <Text size="sm">{children}</Text>
        <TextInput
          label={label}
          description="Copy it now. It is not shown again."
          error={
            clipboard.error !== null && 'The browser refused to copy it. Select it, and copy it yourself.'
          }
          value={secret}
          readOnly
          data-autofocus
          onFocus={({ target }) => target.select()}
          styles={{ input: { fontFamily: 'var(--mantine-font-family-monospace)', fontSize: 12 } }}
        />
        <Group justify="flex-end" gap="xs">
          <Button variant="default" onClick={onClose}>
            Done
          </Button>
          <Button leftSection={<Picture size={16} aria-hidden />} onClick={() => clipboard.copy(secret)}>
            {clipboard.copied ? 'Copied' : 'Copy'}
          </Button>
        </Group>
      </Stack>
    </Dialog>
  );
}
