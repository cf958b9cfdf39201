import { useLocation, useNavigate } from 'react-router';

/** One value of the query string, or null if it is absent. Setting it adds no step to the browser's history. */
export function useParam(name: string): [string | null, (value: string | null) => void] {
  const navigate = useNavigate();
  const set = (value: string | null): void => {
    const params = new URLSearchParams(location.search);
    if (value === null) params.delete(name);
    else params.set(name, value);
    void navigate({ search: params.toString() }, { replace: true, flushSync: true });
  };
  return [new URLSearchParams(useLocation().search).get(name), set];
}
