import { api, type Schemas, send } from '../../app/api/client';
import { type List, useList } from '../../ui/use-list';

type Entry = Schemas['UnplacedEntry'];

/** The content of one lost placeholder, on the pages that use one layout. It can be moved in one go. */
export interface UnplacedGroup {
  readonly key: string;
  readonly layout: string;
  readonly placeholder: string;
  readonly placeholderId: string;
  readonly formerLayout: string;
  readonly entries: Entry[];
}

export function useUnplaced(layout?: string): List<Entry> {
  return useList(['unplaced', layout], (paging) =>
    send(api.GET('/api/unplaced', { params: { query: { ...paging, layout, limit: 500 } } })),
  );
}

export function groupsOf(entries: readonly Entry[]): UnplacedGroup[] {
  const groups = new Map<string, UnplacedGroup>();
  for (const entry of entries) {
    const { page, placeholder, placeholderId, layout: formerLayout } = entry;
    const key = `${placeholderId} ${page.layout}`;
    const group = groups.get(key) ?? {
      key,
      layout: page.layout,
      placeholder,
      placeholderId,
      formerLayout,
      entries: [],
    };
    group.entries.push(entry);
    groups.set(key, group);
  }
  return [...groups.values()];
}
