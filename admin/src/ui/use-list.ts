import { keepPreviousData, type QueryKey, useInfiniteQuery } from '@tanstack/react-query';

export interface Paging {
  readonly cursor?: string;
}

export interface Page<Item> {
  readonly items: Item[];
  readonly next: string | null;
}

/** What `ShowMore` needs to know of a list. */
export interface Portion {
  /** Undefined at the end of the list. */
  readonly loadMore: (() => void) | undefined;
  readonly isLoadingMore?: boolean;
  readonly error?: unknown;
}

/** Give it to `Loaded`, and to `ShowMore`. */
export interface List<Item> extends Required<Portion> {
  readonly data: Item[] | undefined;
  readonly refetch: () => unknown;
}

/** A list that is read a page at a time. When the key changes, the old items stay until the new ones come. */
export function useList<Item>(
  queryKey: QueryKey,
  read: (paging: Paging) => Promise<Page<Item>>,
  refreshMs?: (items: Item[]) => number,
): List<Item> {
  const query = useInfiniteQuery({
    queryKey: ['list', ...queryKey],
    queryFn: ({ pageParam }) => read(pageParam),
    initialPageParam: {},
    getNextPageParam: ({ next }): Paging | null => (next === null ? null : { cursor: next }),
    placeholderData: keepPreviousData,
    refetchInterval: ({ state }) => refreshMs?.(state.data?.pages.flatMap(({ items }) => items) ?? []),
  });
  return {
    data: query.data?.pages.flatMap(({ items }) => items),
    error: query.error,
    refetch: query.refetch,
    isLoadingMore: query.isFetchingNextPage,
    loadMore: query.hasNextPage ? () => void query.fetchNextPage() : undefined,
  };
}
