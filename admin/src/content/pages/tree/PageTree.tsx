import { Button, Skeleton } from '@mantine/core';
import { useVirtualizer } from '@tanstack/react-virtual';
import { type KeyboardEvent, type ReactNode, useCallback, useEffect, useMemo, useRef, useState } from 'react';
import { problemOf } from '../../../app/api/client';
import { Loaded } from '../../../ui/Loaded';
import type { List } from '../../../ui/use-list';
import { type Filter, Level } from './Level';
import { NodeRow, type NodeRowProps } from './NodeRow';
import { type PageNode, type Row, rowsOf } from './rows';
import classes from './tree.module.css';

const ROW_HEIGHT = 40;

interface PageTreeProps extends Pick<NodeRowProps, 'onToggle' | 'onAction'> {
  filter: Filter | undefined;
  open: ReadonlySet<string>;
  empty: ReactNode;
}

export function PageTree({ filter, open, empty, ...handlers }: PageTreeProps): ReactNode {
  const [levels, setLevels] = useState<ReadonlyMap<string, List<PageNode>>>(new Map());
  const noteLevel = useCallback(
    (under: string, level: List<PageNode>) => setLevels((all) => new Map(all).set(under, level)),
    [],
  );
  const rows = useMemo(() => rowsOf(levels, open), [levels, open]);
  const openPaths = rows.flatMap((row) => ('node' in row && row.isOpen ? [row.key] : []));
  return (
    <>
      <Level under="/" filter={filter} onChange={noteLevel} />
      {openPaths.map((path) => (
        <Level key={path} under={path} onChange={noteLevel} />
      ))}
      <Loaded query={levels.get('/') ?? { data: undefined, error: null, refetch: () => undefined }}>
        {(top) =>
          top.length === 0 ? (
            empty
          ) : (
            <Rows key={JSON.stringify(filter)} rows={rows} isFlat={filter !== undefined} {...handlers} />
          )
        }
      </Loaded>
    </>
  );
}

function Rows({ rows, ...rest }: { rows: readonly Row[] } & Omit<NodeRowProps, 'row'>): ReactNode {
  const scroller = useRef<HTMLDivElement>(null);
  // eslint-disable-next-line react-hooks/incompatible-library -- nothing from it is memoised
  const virtual = useVirtualizer({
    count: rows.length,
    getScrollElement: () => scroller.current,
    estimateSize: () => ROW_HEIGHT,
    overscan: 12,
  });

  const walk = (event: KeyboardEvent, row: Row): void => {
    // Keys pressed in a row's menu reach it through React, though the menu is elsewhere in the document.
    const item = event.currentTarget;
    if (!item.contains(event.target as Node) || !('node' in row)) return;
    const neighbour = { ArrowUp: item.previousElementSibling, ArrowDown: item.nextElementSibling }[event.key];
    if (neighbour !== undefined) {
      event.preventDefault();
      neighbour?.querySelector<HTMLElement>('[data-name]')?.focus();
    } else if (event.key === (row.isOpen ? 'ArrowLeft' : 'ArrowRight') && row.node.descendantCount > 0)
      rest.onToggle(row.key);
  };

  return (
    <div className={classes.table}>
      <div className={classes.head} aria-hidden>
        <span>Page</span>
        <span className={classes.roomy}>Layout</span>
        <span className={classes.roomy}>Edited</span>
        <span>Status</span>
      </div>
      <div ref={scroller} className={classes.scroller}>
        <ul aria-label="Pages" style={{ height: virtual.getTotalSize() }}>
          {virtual.getVirtualItems().map(({ index, start }) => {
            const row = rows[index];
            return (
              row && (
                <li
                  key={row.key}
                  className={classes.row}
                  aria-level={row.depth + 1}
                  style={{ height: ROW_HEIGHT, top: start, '--depth': row.depth } as object}
                  onKeyDown={(event) => walk(event, row)}
                >
                  {'node' in row ? <NodeRow row={row} {...rest} /> : <Rest level={row.rest} />}
                </li>
              )
            );
          })}
        </ul>
      </div>
    </div>
  );
}

/** Loads more of its level once it is scrolled near. */
function Rest({ level }: { level: List<PageNode> | undefined }): ReactNode {
  const error = level?.error ?? null;
  useEffect(() => {
    if (level?.isLoadingMore === false && level.error === null) level.loadMore?.();
  }, [level]);
  return (
    <div
      className={classes.name}
      role={error === null ? 'status' : 'alert'}
      aria-label={error === null ? 'Loading' : undefined}
    >
      {error === null ? (
        <Skeleton height={14} width={220} ml={30} />
      ) : (
        <>
          <span className={classes.path}>{problemOf(error).detail}</span>
          <Button variant="default" size="compact-sm" onClick={() => void level?.refetch()}>
            Try again
          </Button>
        </>
      )}
    </div>
  );
}
