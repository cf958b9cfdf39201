import { useInfiniteQuery } from '@tanstack/react-query';
import { useEffect } from 'react';
import { api, send } from '../../../app/api/client';
import type { List } from '../../../ui/use-list';
import type { PageNode } from './rows';

const [FIRST_ROWS, LATER_ROWS] = [200, 1_000];

export interface Filter {
  readonly q?: string;
  readonly status?: NonNullable<PageNode['page']>['status'];
}

interface LevelProps {
  under: string;
  /** Lists the pages that match, at any depth, instead of the children. */
  filter?: Filter;
  onChange: (under: string, level: List<PageNode>) => void;
}

/** Loads one level for the tree. It shows nothing itself, as the rows of all levels share one virtual list. */
export function Level({ under, filter, onChange }: LevelProps): null {
  const { data, error, refetch, hasNextPage, isFetching, fetchNextPage } = useInfiniteQuery({
    queryKey: ['page-level', under, filter],
    async queryFn({ pageParam: cursor, signal }) {
      const paging = { cursor, limit: cursor === undefined ? FIRST_ROWS : LATER_ROWS };
      if (filter === undefined)
        return send(api.GET('/api/pages/tree', { params: { query: { under, ...paging } }, signal }));
      const { items, next } = await send(
        api.GET('/api/pages', { params: { query: { ...filter, ...paging } }, signal }),
      );
      return { items: items.map((page) => ({ path: page.path, page, descendantCount: 0 })), next };
    },
    initialPageParam: undefined as string | undefined,
    getNextPageParam: ({ next }) => next,
    placeholderData: (previous) => previous,
    // A level that was scrolled to its end would be read again in full on every return.
    gcTime: 0,
  });
  useEffect(() => {
    onChange(under, {
      data: data?.pages.flatMap(({ items }) => items),
      error,
      refetch,
      isLoadingMore: isFetching,
      loadMore: hasNextPage ? () => void fetchNextPage() : undefined,
    });
  }, [under, onChange, data, error, refetch, hasNextPage, isFetching, fetchNextPage]);
  return null;
}
