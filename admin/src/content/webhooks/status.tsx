import type { ReactNode } from 'react';
import type { Schemas } from '../../app/api/client';
import { Pill } from '../../ui/Pill';

export type Delivery = Schemas['WebhookDelivery'];

export const EVENTS = {
  'site.changed': { label: 'Site changes', description: 'With the surrogate keys and paths that changed.' },
  'form.submitted': {
    label: 'Form submissions',
    description: 'With all that the visitor typed, in any form.',
  },
};

const STATUSES = {
  pending: ['notice', 'Sending'],
  retrying: ['warning', 'Retrying'],
  delivered: ['good', 'Delivered'],
  failed: ['bad', 'Failed'],
} as const;

export function DeliveryPill({ status, lastTriedAt }: Pick<Delivery, 'status' | 'lastTriedAt'>): ReactNode {
  const [tone, label] = STATUSES[status === 'pending' && lastTriedAt !== null ? 'retrying' : status];
  return <Pill tone={tone}>{label}</Pill>;
}

export function EnabledPill({ enabled }: { enabled: boolean }): ReactNode {
  return <Pill tone={enabled ? 'good' : 'plain'}>{enabled ? 'On' : 'Off'}</Pill>;
}

export function nameOf({ description, url }: Schemas['Webhook']): string {
  return description || new URL(url).host;
}
