/** The fields on screen that show something which cannot be saved. Whatever says "saved" asks here first. */
import { useEffect, useSyncExternalStore } from 'react';

export const UNFINISHED = 'Not saved: a field is unfinished';

let count = 0;
const listeners = new Set<() => void>();

function add(step: number): void {
  count += step;
  for (const listener of listeners) listener();
}

function subscribe(listener: () => void): () => void {
  listeners.add(listener);
  return () => listeners.delete(listener);
}

export function useUnfinishedField(isUnfinished: boolean): void {
  useEffect(() => {
    if (!isUnfinished) return undefined;
    add(1);
    return () => add(-1);
  }, [isUnfinished]);
}

export function useHasUnfinishedField(): boolean {
  return useSyncExternalStore(subscribe, () => count > 0);
}
