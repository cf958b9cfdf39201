import { Text, Title } from '@mantine/core';
import type { ReactNode } from 'react';
import { TextLink } from '../ui/Item';
import classes from './overview.module.css';

export function Panel(props: {
  title: string;
  more?: { to: string; label: string };
  children: ReactNode;
}): ReactNode {
  const { title, more, children } = props;
  return (
    <section aria-label={title}>
      <div className={classes.heading}>
        <Title order={2}>{title}</Title>
        {more !== undefined && (
          <span>
            <TextLink to={more.to} inline>
              {more.label}
            </TextLink>
          </span>
        )}
      </div>
      {children}
    </section>
  );
}

export function Note({ children }: { children: ReactNode }): ReactNode {
  return (
    <Text size="sm" c="dimmed" pt="sm">
      {children}
    </Text>
  );
}

/** The first few of some `li` elements, or a sentence in place of none. */
export function Rows({
  rows,
  none,
  most = 6,
}: {
  rows: ReactNode[];
  none: string;
  most?: number;
}): ReactNode {
  if (rows.length === 0) return <Note>{none}</Note>;
  return (
    <>
      <ul className={classes.rows}>{rows.slice(0, most)}</ul>
      {rows.length > most && <Note>And more.</Note>}
    </>
  );
}
