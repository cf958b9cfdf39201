import type { ReactNode } from 'react';
import { type ProblemDocument, problemOf } from '../app/api/client';
import classes from './ui.module.css';

/** The server's own words for what went wrong. Shows nothing without an `error` or a `problem`. */
export function ProblemAlert({
  error,
  problem,
}: {
  error?: unknown;
  problem?: ProblemDocument | null;
}): ReactNode {
  const shown = problem ?? (error === undefined || error === null ? undefined : problemOf(error));
  if (shown === undefined) return null;
  return (
    <div role="alert" className={classes.problem}>
      {shown.detail}
      {shown.requestId !== undefined && ` (${shown.requestId})`}
      {shown.excerpt !== undefined && shown.excerpt !== '' && <pre>{shown.excerpt}</pre>}
    </div>
  );
}
