import { Button, Group, Text } from '@mantine/core';
import { IconSend } from '@tabler/icons-react';
import { useMutation } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { api, send } from '../../app/api/client';
import { Aside, DataTable } from '../../ui/DataTable';
import { Empty } from '../../ui/Empty';
import { ItemLink } from '../../ui/Item';
import { Loaded } from '../../ui/Loaded';
import { notifyFailure } from '../../ui/notify';
import { ShowMore } from '../../ui/ShowMore';
import { useList } from '../../ui/use-list';
import { When } from '../../ui/When';
import { count } from '../../ui/words';
import { DeliveryDialog } from './DeliveryDialog';
import { type Delivery, DeliveryPill } from './status';

const SENDING_POLL_MS = 500;
const IDLE_POLL_MS = 5_000;

function isDueWithin({ nextTryAt }: Delivery, ms: number): boolean {
  return nextTryAt !== null && Date.parse(nextTryAt) < Date.now() + ms;
}

function eventName({ type, data }: Delivery['payload']): string {
  if (type === 'form.submitted') return `Submission of “${data.form.name}”`;
  const { release, keys } = data;
  if (type === 'webhook.test') return 'Test';
  if (release !== null) return release.name || 'A release';
  const [kind] = keys[0]?.split('-') ?? [];
  if (kind === 'layout' || kind === 'component') return `Rename a ${kind}`;
  if (kind === 'data') return 'Change shared content';
  if (kind === 'asset') return 'Rename an asset';
  return kind === 'site' ? 'Change hosts' : 'Change the site’s settings';
}

export function DeliveryLog({ id }: { id: string }): ReactNode {
  const list = useList(
    ['deliveries', id],
    (query) => send(api.GET('/api/webhooks/{id}/deliveries', { params: { path: { id }, query } })),
    (items) => (items.some((item) => isDueWithin(item, 0)) ? SENDING_POLL_MS : IDLE_POLL_MS),
  );
  return (
    <>
      <Loaded query={list}>
        {(deliveries) =>
          deliveries.length === 0 ? (
            <Empty icon={IconSend} title="No deliveries yet">
              Publish something, or send a test. Each delivery is listed here for a week.
            </Empty>
          ) : (
            <DataTable label="Deliveries" columns={['Event', 'Status', 'Last answer', 'Next try', 'Actions']}>
              {deliveries.map((delivery) => (
                <DeliveryRow key={delivery.id} id={id} delivery={delivery} />
              ))}
            </DataTable>
          )
        }
      </Loaded>
      <ShowMore list={list} />
    </>
  );
}

function DeliveryRow({ id, delivery }: { id: string; delivery: Delivery }): ReactNode {
  const { payload, createdAt, attempts, answer, error, nextTryAt } = delivery;
  const release = payload.type === 'form.submitted' ? null : payload.data.release;
  const name = eventName(payload);
  const [isOpen, setOpen] = useState(false);
  const resend = useMutation({
    mutationFn: () =>
      send(
        api.POST('/api/webhooks/{id}/deliveries/{delivery}/resend', {
          params: { path: { id, delivery: delivery.id } },
        }),
      ),
    onError: notifyFailure,
  });
  return (
    <tr>
      <td>
        {release === null ? (
          <Text size="sm" fw={550}>
            {name}
          </Text>
        ) : (
          <ItemLink item={{ type: 'release', id: release.id }}>{name}</ItemLink>
        )}
        <Aside>
          <When time={createdAt} />
        </Aside>
      </td>
      <td>
        <DeliveryPill {...delivery} />
        {attempts > 0 && <Aside>{count(attempts, 'attempt')}</Aside>}
      </td>
      <td>
        <Text size="sm" maw={300} lineClamp={2} style={{ overflowWrap: 'anywhere' }}>
          {error ?? (answer === null ? '–' : `HTTP ${answer.status}`)}
        </Text>
      </td>
      <td>
        {nextTryAt === null ? (
          '–'
        ) : isDueWithin(delivery, 60_000) ? (
          'within a minute'
        ) : (
          <When time={nextTryAt} />
        )}
      </td>
      <td>
        <Group gap="xs" wrap="nowrap">
          <Button variant="default" size="xs" aria-label={`Details: ${name}`} onClick={() => setOpen(true)}>
            Details
          </Button>
          <Button
            variant="default"
            size="xs"
            aria-label={`Send again: ${name}`}
            loading={resend.isPending}
            onClick={() => resend.mutate()}
          >
            Send again
          </Button>
        </Group>
        {isOpen && <DeliveryDialog delivery={delivery} onClose={() => setOpen(false)} />}
      </td>
    </tr>
  );
}
