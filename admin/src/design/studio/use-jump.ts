import { useState } from 'react';
import type { Position } from '../../editors/code/CodeEditor';
import { positionAt } from '../../editors/code/positions';
import { useAddress } from '../../ui/use-address';

export interface Jump {
  readonly position: Position | undefined;
  readonly to: (position: Position) => void;
}

/** The place in the source to go to, kept in the address as `line` and `column`, or named there by a text to `find`. */
export function useJump(source = ''): Jump {
  const [query, change] = useAddress();
  const [position, setPosition] = useState((): Position | undefined => {
    const found = query.has('find') ? source.indexOf(query.get('find') ?? '') : -1;
    if (found >= 0) return positionAt(source, found);
    const [line, column] = [query.get('line'), query.get('column')].map((text) =>
      Number.parseInt(text ?? ''),
    );
    return line !== undefined && line > 0
      ? { line, column: column !== undefined && column > 0 ? column : 1 }
      : undefined;
  });
  return {
    position,
    to({ line, column }) {
      setPosition({ line, column });
      change({ line: String(line), column: String(column), find: null });
    },
  };
}
