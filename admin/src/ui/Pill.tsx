import type { ReactNode } from 'react';
import type { Schemas } from '../api/client';
import classes from './ui.module.css';

export type Tone = 'plain' | 'good' | 'warning' | 'bad' | 'notice';

export function Pill({ tone, children }: { tone: Tone; children: ReactNode }): ReactNode {
  return (
    <span
      className={classes.pill}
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

export function StatusPill({ status }: { status: Schemas['Layout']['status'] }): ReactNode {
  const [tone, label] = STATUSES[status];
  return <Pill tone={tone}>{label}</Pill>;
}
