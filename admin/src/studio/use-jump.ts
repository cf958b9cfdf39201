import { useState } from 'react';
import type { Position } from '../code/CodeEditor';
import { useAddress } from '../ui/use-address';

export interface Jump {
  readonly position: Position | undefined;
  readonly to: (position: Position) => void;
}

/** The place in the source to go to, kept in the address as `line` and `column`. */
export function useJump(): Jump {
  const [query, change] = useAddress();
  const [position, setPosition] = useState(() => {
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
      change({ line: String(line), column: String(column) });
    },
  };
}
