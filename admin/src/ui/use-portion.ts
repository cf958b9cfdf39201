import { useState } from 'react';
import type { Portion } from './use-list';

const MORE_AT_ONCE = 200;

/** The start of a long list that is all in memory. Give it to `ShowMore`. */
export function usePortion<Item>(all: readonly Item[], first: number): Portion & { data: Item[] } {
  const [size, setSize] = useState(first);
  return {
    data: all.slice(0, size),
    loadMore: all.length > size ? () => setSize(size + MORE_AT_ONCE) : undefined,
  };
}
