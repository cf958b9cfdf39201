import type { ReactNode } from 'react';
import type { Schemas } from '../app/api/client';
import { exactTime } from './When';
import classes from './ui.module.css';

export type Tone = 'plain' | 'good' | 'warning' | 'bad' | 'notice';

export function Pill({
  tone,
  title,
  children,
}: {
  tone: Tone;
  title?: string;
  children: ReactNode;
}): ReactNode {
  return (
    <span
      className={classes.pill}
      title={title}
      style={{ color: tone === 'plain' ? 'var(--mantine-color-dimmed)' : `var(--${tone})` }}
    >
      {children}
    </span>
  );
}

const STATUSES = {
  draft: ['plain', 'Draft'],
  published: ['good', 'Live'],
  changed: ['warning', 'Live, changed'],
} as const;

interface StatusPillProps {
  status: Schemas['Layout']['status'];
  scheduled: Schemas['Layout']['scheduled'];
  /** There is room for the time. */
  isWide?: boolean;
}

/** Where there is room for one pill only, being scheduled takes the place of the status. */
export function StatusPill({ status, scheduled: [next], isWide = false }: StatusPillProps): ReactNode {
  const [tone, label] = STATUSES[status];
  const own = <Pill tone={tone}>{label}</Pill>;
  if (next === undefined) return own;
  const when = `${next.revision === null ? 'Comes off the site on' : 'Scheduled for'} ${exactTime(next.at)}`;
  return (
    <>
      {isWide && own}
      <Pill tone="notice" title={`${label}. ${when}: ${next.name}`}>
        {isWide ? when : 'Scheduled'}
      </Pill>
    </>
  );
}

/** Beside the name of something that is live on save, which as a rule has no draft. */
export function DraftPill({ status }: Pick<StatusPillProps, 'status'>): ReactNode {
  if (status === 'published') return null;
  return (
    <>
      {' '}
      <Pill tone="warning">{status === 'draft' ? 'Draft' : 'Draft waiting'}</Pill>
    </>
  );
}
