import { Button, Group, Menu, Text } from '@mantine/core';
import { IconSend } from '@tabler/icons-react';
import { useMutation, useQuery } from '@tanstack/react-query';
import { type ComponentType, type ReactNode, useState } from 'react';
import { useParams } from 'react-router';
import { api, send, sendTagged } from '../../app/api/client';
import { MoreActions } from '../../ui/MoreActions';
import { notifyFailure } from '../../ui/notify';
import { Screen } from '../../ui/Screen';
import { UnloadedScreen } from '../../ui/UnloadedScreen';
import { exactTime } from '../../ui/When';
import { DeliveryLog } from './DeliveryLog';
import { EnabledPill, nameOf } from './status';
import { DeleteDialog, EditDialog, RotateDialog, type WebhookDialogProps } from './webhook-dialogs';

export function WebhookScreen(): ReactNode {
  const { id = '' } = useParams();
  const query = useQuery({
    queryKey: ['webhook', id],
    queryFn: () => sendTagged(api.GET('/api/webhooks/{id}', { params: { path: { id } } })),
  });
  if (query.data !== undefined) return <Webhook key={id} webhook={query.data} />;
  return <UnloadedScreen noun="webhook" query={query} />;
}

function Webhook({ webhook }: Pick<WebhookDialogProps, 'webhook'>): ReactNode {
  const { id, url, enabled, previousSecretUntil } = webhook.resource;
  // A dialog saves against the version that it opened on, so that someone else's change is noticed.
  const [open, setOpen] = useState<{ Dialog: ComponentType<WebhookDialogProps>; on: typeof webhook }>();
  const opens = (Dialog: ComponentType<WebhookDialogProps>) => () => setOpen({ Dialog, on: webhook });
  const test = useMutation({
    mutationFn: () => send(api.POST('/api/webhooks/{id}/test', { params: { path: { id } } })),
    onError: notifyFailure,
  });
  return (
    <Screen
      title={nameOf(webhook.resource)}
      lead={
        <Group component="span" gap="sm" wrap="nowrap">
          <EnabledPill enabled={enabled} />
          <Text span inherit style={{ overflowWrap: 'anywhere' }}>
            {url}
          </Text>
        </Group>
      }
      actions={
        <>
          <Button variant="default" onClick={opens(EditDialog)}>
            Edit
          </Button>
          <Button
            leftSection={<IconSend size={16} aria-hidden />}
            loading={test.isPending}
            onClick={() => test.mutate()}
          >
            Send a test
          </Button>
          <MoreActions>
            <Menu.Item onClick={opens(RotateDialog)}>Replace the secret</Menu.Item>
            <Menu.Item c="var(--bad)" onClick={opens(DeleteDialog)}>
              Delete
            </Menu.Item>
          </MoreActions>
        </>
      }
    >
      {previousSecretUntil !== null && (
        <Text size="sm" c="dimmed" mb="md">
          Calls are signed with the old secret too, until {exactTime(previousSecretUntil)}.
        </Text>
      )}
      <DeliveryLog id={id} />
      {open !== undefined && <open.Dialog webhook={open.on} onClose={() => setOpen(undefined)} />}
    </Screen>
  );
}
