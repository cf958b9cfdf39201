import { Text, Title } from '@mantine/core';
import { type ReactElement, type ReactNode } from 'react';
import { TextLink } from '../../ui/Item';
import classes from './overview.module.css';

export function Panel(props: {
  title: string;
  /** Stands beside the title. */
  more?: { to: string; label: string } | ReactElement;
  children: ReactNode;
}): ReactNode {
  const { title, more, children } = props;
  return (
    <section aria-label={title}>
      <div className={classes.heading}>
        <Title order={2}>{title}</Title>
        {more !== undefined && (
          <span>
            {'to' in more ? (
              <TextLink to={more.to} inline>
                {more.label}
              </TextLink>
            ) : (
              more
            )}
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
  all,
  most = 6,
}: {
  rows: ReactNode[];
  none: string;
  /** The address of the screen that lists the rest. */
  all: string;
  most?: number;
}): ReactNode {
  if (rows.length === 0) return <Note>{none}</Note>;
  return (
    <>
      <ul className={classes.rows}>{rows.slice(0, most)}</ul>
      {rows.length > most && (
        <Note>
          <TextLink to={all} inline>
            Show the rest
          </TextLink>
        </Note>
      )}
    </>
  );
}
