import { useQuery } from '@tanstack/react-query';
import { Fragment, type ReactNode } from 'react';
import { useParams } from 'react-router';
import { api, sendTagged } from '../../app/api/client';
import { UnloadedScreen } from '../../ui/UnloadedScreen';
import type { TaggedForm } from './form-api';

/** Reads the form that the address names. */
export function FormLoader({ children }: { children: (form: TaggedForm) => ReactNode }): ReactNode {
  const { id: name = '' } = useParams();
  const query = useQuery({
    queryKey: ['form', name],
    queryFn: () => sendTagged(api.GET('/api/forms/{name}', { params: { path: { name } } })),
    // The builder starts from the first that it is given, which must not be an old copy.
    gcTime: 0,
  });
  if (query.data !== undefined) return <Fragment key={name}>{children(query.data)}</Fragment>;
  return <UnloadedScreen noun="form" query={query} />;
}
