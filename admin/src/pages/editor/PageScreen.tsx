import { Button } from '@mantine/core';
import { IconFileOff } from '@tabler/icons-react';
import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { Link, useParams } from 'react-router';
import { problemOf } from '../../api/client';
import { Empty } from '../../ui/Empty';
import { Loaded } from '../../ui/Loaded';
import { Screen } from '../../ui/Screen';
import { readPage } from '../page-api';
import { PageEditor } from './PageEditor';

export function PageScreen(): ReactNode {
  const { id = '' } = useParams();
  // Saves do not pass through the cache, so what it held would be out of date on a return.
  const page = useQuery({ queryKey: ['page', id], queryFn: () => readPage(id), gcTime: 0 });
  if (page.data !== undefined) return <PageEditor key={page.data.resource.id} latest={page.data} />;

  const back = (
    <Button component={Link} to="/pages" variant="default">
      All pages
    </Button>
  );
  return (
    <Screen title="Page">
      {page.error !== null && problemOf(page.error).status === 404 ? (
        <Empty icon={IconFileOff} title="There is no such page" action={back}>
          If it was deleted, it can be restored from the trash.
        </Empty>
      ) : (
        <Loaded query={page}>{() => null}</Loaded>
      )}
    </Screen>
  );
}
