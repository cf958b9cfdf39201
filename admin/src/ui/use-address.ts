import { useSearchParams } from 'react-router';

/** The query string, and a way to change some of it without adding to the browser's history. */
export function useAddress(): [URLSearchParams, (changes: Record<string, string | null>) => void] {
  const [query, setQuery] = useSearchParams();
  const change = (changes: Record<string, string | null>): void => {
    // The router's copy lags behind a change that was made a moment ago.
    const next = new URLSearchParams(location.search);
    for (const [name, value] of Object.entries(changes)) {
      if (value === null) next.delete(name);
      else next.set(name, value);
    }
    setQuery(next, { replace: true });
  };
  return [query, change];
}
