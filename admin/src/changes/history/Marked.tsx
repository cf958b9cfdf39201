import { diffWordsWithSpace } from 'diff';
import { type ReactNode, useMemo } from 'react';
import classes from './history.module.css';

/** Diffing is quadratic at worst. Texts that differ by more than this have nothing worth marking. */
const MOST_EDITS = 600;

/** `text`, with the words that `other` lacks marked. */
export function Marked({ text, other }: { text: string; other: string }): ReactNode {
  const parts = useMemo(() => diffWordsWithSpace(other, text, { maxEditLength: MOST_EDITS }), [text, other]);
  if (parts === undefined || other === '') return text;
  return parts.map(({ added, removed, value }, index) =>
    added ? (
      <mark key={index} className={classes.mark}>
        {value}
      </mark>
    ) : (
      !removed && value
    ),
  );
}
