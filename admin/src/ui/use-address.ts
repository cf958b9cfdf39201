import { useMemo } from 'react';
import { useLocation, useNavigate } from 'react-router';

/** The query string, and a way to change some of it without adding to the browser's history. */
export function useAddress(): [URLSearchParams, (changes: Record<string, string | null>) => void] {
  const navigate = useNavigate();
  const change = (changes: Record<string, string | null>): void => {
    // The router's copy lags behind a change that was made a moment ago.
    const next = new URLSearchParams(location.search);
    for (const [name, value] of Object.entries(changes)) {
      if (value === null) next.delete(name);
      else next.set(name, value);
    }
    void navigate({ search: next.toString() }, { replace: true, flushSync: true });
  };
  const { search } = useLocation();
  return [useMemo(() => new URLSearchParams(search), [search]), change];
}

/** One value of the query string, or null if it is absent. */
export function useParam(name: string): [string | null, (value: string | null) => void] {
  const [query, change] = useAddress();
  return [query.get(name), (value) => change({ [name]: value })];
}
