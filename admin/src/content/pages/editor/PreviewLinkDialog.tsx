import { Button, CopyButton, Group, NativeSelect, Stack, Text, TextInput } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { api, type Schemas, send } from '../../../app/api/client';
import { PreviewLinks } from '../../../editors/preview/PreviewLinks';
import { Dialog } from '../../../ui/Dialog';
import { FormStack } from '../../../ui/FormStack';
import { ProblemAlert } from '../../../ui/ProblemAlert';
import { useForm } from '../../../ui/use-form';
import { exactTime } from '../../../ui/When';
import type { Page } from '../page-api';
import { usePreviewRequest } from './use-preview-request';

const LIFETIMES = Object.entries({ 'An hour': 1, 'A day': 24, 'A week': 7 * 24, '30 days': 30 * 24 }).map(
  ([label, hours]) => ({ label, value: String(hours * 3_600) }),
);

export function PreviewLinkDialog({ page, onClose }: { page: Page; onClose: () => void }): ReactNode {
  const request = usePreviewRequest(page);
  const [made, setMade] = useState<Schemas['Preview']>();
  const form = useForm(
    { seconds: '86400' },
    ({ seconds }) => send(api.POST('/api/previews', { body: { ...request, expiresIn: Number(seconds) } })),
    setMade,
  );
  return (
    <Dialog onClose={onClose} title="Preview link" size={640}>
      <Stack>
        <Text size="sm" c="dimmed">
          Anyone who has a link sees this page’s latest draft without signing in, until it expires or is
          revoked.
        </Text>
        {made === undefined ? (
          <FormStack form={form}>
            <Group align="flex-end" gap="xs">
              <NativeSelect label="Works for" flex={1} data={LIFETIMES} {...form.field('seconds')} />
              <Button type="submit" loading={form.isPending}>
                Make a link
              </Button>
            </Group>
            <ProblemAlert problem={form.problem} />
          </FormStack>
        ) : (
          <NewLink {...made} />
        )}
        <PreviewLinks page={page.id} onRevoked={(id) => setMade(made?.id === id ? undefined : made)} />
      </Stack>
    </Dialog>
  );
}

function NewLink({ url, expiresAt }: Schemas['Preview']): ReactNode {
  return (
    <>
      <TextInput
        label="Link"
        description={`Copy it now, since it is shown only once. It expires on ${exactTime(expiresAt)}.`}
        inputWrapperOrder={['label', 'input', 'description']}
        readOnly
        autoFocus
        value={url}
        onFocus={({ target }) => target.select()}
      />
      <Group justify="flex-end" gap="xs">
        <Button component="a" href={url} target="_blank" rel="noreferrer" variant="default">
          Open
        </Button>
        <CopyButton value={url}>
          {({ copied, copy }) => <Button onClick={copy}>{copied ? 'Copied' : 'Copy the link'}</Button>}
        </CopyButton>
      </Group>
    </>
  );
}
