import { useNavigate, useSearchParams } from 'react-router';

type Changes = Readonly<Record<string, string | readonly string[] | undefined>>;

/** What is selected and open, kept in the query string. Changing it adds nothing to the browser's history. */
export function useView(): [URLSearchParams, (changes: Changes) => void] {
  const [view] = useSearchParams();
  const navigate = useNavigate();
  const change = (changes: Changes): void => {
    // Read afresh, so that two changes in one turn both hold.
    const next = new URLSearchParams(location.search);
    for (const [name, values = []] of Object.entries(changes)) {
      next.delete(name);
      for (const value of [values].flat()) next.append(name, value);
    }
    void navigate({ search: next.toString() }, { replace: true, flushSync: true });
  };
  return [view, change];
}
