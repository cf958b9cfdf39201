import { IconWebhook } from '@tabler/icons-react';
import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { api, type Schemas, sendAll } from '../../app/api/client';
import { AddButton } from '../../ui/AddButton';
import { Aside, DataTable } from '../../ui/DataTable';
import { Empty } from '../../ui/Empty';
import { TextLink } from '../../ui/Item';
import { Loaded } from '../../ui/Loaded';
import { Screen } from '../../ui/Screen';
import { useParam } from '../../ui/use-address';
import { When } from '../../ui/When';
import { DeliveryPill, EnabledPill, EVENTS, nameOf } from './status';
import { NewWebhookDialog } from './webhook-dialogs';

export function WebhooksScreen(): ReactNode {
  const [creating, setCreating] = useParam('new');
  const webhooks = useQuery({
    queryKey: ['webhooks'],
    queryFn: () => sendAll((query) => api.GET('/api/webhooks', { params: { query } })),
  });
  return (
    <Screen
      title="Webhooks"
      lead="Signed calls to other systems, when what visitors see has changed or a form is submitted."
      actions={<AddButton onClick={() => setCreating('')}>New webhook</AddButton>}
    >
      <Loaded query={webhooks}>
        {(all) =>
          all.length === 0 ? (
            <Empty icon={IconWebhook} title="No webhooks yet">
              Add one to purge a CDN after each release, or to pass submissions on to another system.
            </Empty>
          ) : (
            <DataTable label="Webhooks" columns={['Webhook', 'Events', 'Status', 'Last delivery']}>
              {all.map((webhook) => (
                <WebhookRow key={webhook.id} webhook={webhook} />
              ))}
            </DataTable>
          )
        }
      </Loaded>
      {creating !== null && <NewWebhookDialog onClose={() => setCreating(null)} />}
    </Screen>
  );
}

function WebhookRow({ webhook }: { webhook: Schemas['Webhook'] }): ReactNode {
  const { id, url, enabled, events, lastDelivery } = webhook;
  return (
    <tr>
      <td>
        <TextLink to={`/webhooks/${id}`}>{nameOf(webhook)}</TextLink>
        <Aside>{url}</Aside>
      </td>
      <td>{events.map((event) => EVENTS[event].label).join(', ')}</td>
      <td>
        <EnabledPill enabled={enabled} />
      </td>
      <td>
        {lastDelivery === null ? (
          'None yet'
        ) : (
          <>
            <DeliveryPill {...lastDelivery} />
            <Aside>
              <When time={lastDelivery.createdAt} />
            </Aside>
          </>
        )}
      </td>
    </tr>
  );
}
