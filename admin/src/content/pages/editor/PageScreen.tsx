import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { useParams } from 'react-router';
import { UnloadedScreen } from '../../../ui/UnloadedScreen';
import { readPage } from '../page-api';
import { PageEditor } from './PageEditor';

export function PageScreen(): ReactNode {
  const { id = '' } = useParams();
  // Saves do not pass through the cache, so what it held would be out of date on a return.
  const page = useQuery({ queryKey: ['page', id], queryFn: () => readPage(id), gcTime: 0 });
  if (page.data !== undefined) return <PageEditor key={page.data.resource.id} latest={page.data} />;
  return <UnloadedScreen noun="page" query={page} />;
}
