import { useWindowEvent } from '@mantine/hooks';
import { useEffect } from 'react';
import { useBlocker } from 'react-router';

interface Guard {
  readonly hasUnsaved: () => boolean;
  /** A last try before asking. */
  readonly save?: () => Promise<unknown>;
  /** What becomes of the work if its author leaves. */
  readonly warning: string;
}

const guards = new Set<Guard>();
const unsaved = (): Guard[] => [...guards].filter((guard) => guard.hasUnsaved());

export const hasUnsavedWork = (): boolean => unsaved().length > 0;

/** While there is unsaved work, leaving the screen or the tab asks first. */
export function useLeaveGuard(guard: Guard): void {
  useEffect(() => {
    guards.add(guard);
    return () => void guards.delete(guard);
  });
}

/** Does the asking. The router takes one blocker, so only the shell calls this. */
export function useLeavePrompt(): void {
  useWindowEvent('beforeunload', (event) => {
    if (unsaved().length > 0) event.preventDefault();
  });
  const blocker = useBlocker(
    ({ currentLocation, nextLocation }) =>
      currentLocation.pathname !== nextLocation.pathname && unsaved().length > 0,
  );
  useEffect(() => {
    if (blocker.state !== 'blocked') return;
    let isCurrent = true;
    void Promise.all(unsaved().map(async ({ save }) => save?.())).then(() => {
      if (!isCurrent) return;
      const [guard] = unsaved();
      if (guard === undefined || confirm(`${guard.warning} Leave anyway?`)) blocker.proceed();
      else blocker.reset();
    });
    return () => {
      isCurrent = false;
    };
  }, [blocker]);
}
