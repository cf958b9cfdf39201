import { addressOf } from '../../app/kinds';
import { useQuery } from '@tanstack/react-query';
import { Fragment, type ReactNode } from 'react';
import { Navigate, useLocation, useParams } from 'react-router';
import type { Tagged } from '../../app/api/client';
import { UnloadedScreen } from '../../ui/UnloadedScreen';
import { readTemplate, type TemplateResource, type TemplateType } from './templates';

interface TemplateLoaderProps<Resource> {
  type: TemplateType;
  children: (latest: Tagged<Resource>) => ReactNode;
}

/** Reads the item that the address names. A name is changed for the id, which outlasts a rename. */
export function TemplateLoader<Resource extends TemplateResource>({
  type,
  children,
}: TemplateLoaderProps<Resource>): ReactNode {
  const { id = '' } = useParams();
  const { search } = useLocation();
  const query = useQuery({ queryKey: [type, id], queryFn: () => readTemplate({ type, id }), gcTime: 0 });
  if (query.data === undefined) return <UnloadedScreen noun={type} query={query} />;
  const { resource } = query.data;
  if (resource.id !== id) return <Navigate to={addressOf({ type, id: resource.id }) + search} replace />;
  return <Fragment key={id}>{children(query.data as Tagged<Resource>)}</Fragment>;
}
