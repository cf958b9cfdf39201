import { useRef } from 'react';

/**
 * Ignores a call while the one before is under way. A mutation's `isPending` cannot, since it is true only from the
 * next render on, and a double click can be quicker.
 */
export function useOneAtATime(): (start: (done: () => void) => void) => void {
  const isBusy = useRef(false);
  return (start) => {
    if (isBusy.current) return;
    isBusy.current = true;
    start(() => (isBusy.current = false));
  };
}
