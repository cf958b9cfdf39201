import type { ReactNode } from 'react';
import type { Schemas } from '../../app/api/client';
import { Pill } from '../../ui/Pill';

export type ReleaseSummary = Schemas['ReleaseSummary'];
export type ReleaseStatus = ReleaseSummary['status'];

export const RELEASE_STATUSES = {
  draft: ['warning', 'Prepared'],
  scheduled: ['notice', 'Scheduled'],
  published: ['good', 'Published'],
  failed: ['bad', 'Failed'],
  'rolled-back': ['plain', 'Rolled back'],
  cancelled: ['plain', 'Cancelled'],
} as const;

export function ReleasePill({ release: { status, failure } }: { release: ReleaseSummary }): ReactNode {
  if (status === 'scheduled' && failure !== null) return <Pill tone="bad">Will fail</Pill>;
  const [tone, label] = RELEASE_STATUSES[status];
  return <Pill tone={tone}>{label}</Pill>;
}

/** Whether it can still be changed, cancelled or published. */
export function isOpen({ status }: ReleaseSummary): boolean {
  return status === 'draft' || status === 'scheduled' || status === 'failed';
}

/** When it went live, or is to, or else was made. */
export function timeOf({ releasedAt, at, createdAt }: ReleaseSummary): string {
  return releasedAt ?? at ?? createdAt;
}
