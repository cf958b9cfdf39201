import { VisuallyHidden } from '@mantine/core';
import type { ReactNode } from 'react';
import classes from './data.module.css';

interface DataTableProps {
  label: string;
  /** A last column named "Actions" is aligned to the right, and its heading is not shown. */
  columns: readonly string[];
  children: ReactNode;
}

export function DataTable({ label, columns, children }: DataTableProps): ReactNode {
  // On a phone each row is a card, whose cells take their headings from these.
  const headings = columns.map(
    (column, index) => [`--heading-${index + 1}`, JSON.stringify(column)] as const,
  );
  return (
    <table
      style={Object.fromEntries(headings)}
      className={classes.table}
      aria-label={label}
      data-actions={columns.at(-1) === 'Actions' || undefined}
    >
      <thead>
        <tr>
          {columns.map((column) => (
            <th key={column} scope="col">
              {column === 'Actions' ? <VisuallyHidden>{column}</VisuallyHidden> : column}
            </th>
          ))}
        </tr>
      </thead>
      <tbody>{children}</tbody>
    </table>
  );
}

/** A second, quieter line. */
export function Aside({ children }: { children: ReactNode }): ReactNode {
  return <div className={classes.aside}>{children}</div>;
}
