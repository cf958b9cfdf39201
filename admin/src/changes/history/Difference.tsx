import { diffArrays } from 'diff';
import { type ReactNode, useMemo } from 'react';
import { count } from '../../ui/words';
import { Marked } from './Marked';
import classes from './history.module.css';

const CONTEXT_LINES = 2;
const MOST_EDITS = 2_000;

interface Run {
  readonly added?: boolean;
  readonly removed?: boolean;
  readonly value: readonly string[];
}

function runsOf(before: string, after: string): Run[] {
  const [old = [], recent = []] = [before, after].map((text) => (text === '' ? [] : text.split(/\r?\n/)));
  return (
    diffArrays(old, recent, { maxEditLength: MOST_EDITS }) ?? [
      { removed: true, value: old },
      { added: true, value: recent },
    ]
  );
}

/** The lines that differ between two texts, with a few around them. */
export function Difference(props: { before: string; after: string; code: boolean }): ReactNode {
  const { before, after, code } = props;
  const runs = useMemo(() => runsOf(before, after), [before, after]);
  return (
    <div className={classes.difference} data-code={code || undefined}>
      {runs.map(({ added = false, removed = false, value }, index) => {
        if (!added && !removed)
          return <Unchanged key={index} lines={value} first={index === 0} last={index === runs.length - 1} />;
        const neighbour = runs[added ? index - 1 : index + 1];
        const other = neighbour?.added === true || neighbour?.removed === true ? neighbour.value : [];
        const Tag = added ? 'ins' : 'del';
        return (
          <Tag key={index}>
            <Marked text={value.join('\n')} other={other.join('\n')} />
          </Tag>
        );
      })}
    </div>
  );
}

function Unchanged(props: { lines: readonly string[]; first: boolean; last: boolean }): ReactNode {
  const { lines, first, last } = props;
  const [head, tail] = [first ? 0 : CONTEXT_LINES, last ? 0 : CONTEXT_LINES];
  const hidden = lines.length - head - tail;
  if (hidden < 2) return <div>{lines.join('\n')}</div>;
  return (
    <>
      {head > 0 && <div>{lines.slice(0, head).join('\n')}</div>}
      <div className={classes.gap}>{count(hidden, 'unchanged line')}</div>
      {tail > 0 && <div>{lines.slice(-tail).join('\n')}</div>}
    </>
  );
}
