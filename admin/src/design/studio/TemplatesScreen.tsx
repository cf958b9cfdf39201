import { kindOf } from '../../app/kinds';
import type { UseQueryResult } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { AddButton } from '../../ui/AddButton';
import { Empty } from '../../ui/Empty';
import { FilterBar, NoMatch } from '../../ui/FilterBar';
import { Loaded } from '../../ui/Loaded';
import { Screen } from '../../ui/Screen';
import { SearchBox } from '../../ui/SearchBox';
import { useParam } from '../../ui/use-address';
import { capitalised } from '../../ui/words';
import type { TemplateType } from './templates';

interface TemplatesScreenProps<Item> {
  type: TemplateType;
  lead: string;
  /** How to begin, for a site that has none. */
  advice: string;
  query: UseQueryResult<Item[]>;
  /** Those that a search finds. `text` is in lower case. */
  matching: (items: readonly Item[], text: string) => Item[];
  onNew: () => void;
  children: (items: Item[], text: string) => ReactNode;
}

/** The frame of the lists of layouts, components and assets: search, a button for a new one, and the empty states. */
export function TemplatesScreen<Item>(props: TemplatesScreenProps<Item>): ReactNode {
  const { type, lead, advice, query, matching, onNew, children } = props;
  const [search, setSearch] = useParam('q');
  const text = search?.toLowerCase() ?? '';
  return (
    <Screen
      title={`${capitalised(type)}s`}
      lead={lead}
      actions={<AddButton onClick={onNew}>New {type}</AddButton>}
    >
      <FilterBar>
        <SearchBox label={`Search ${type}s`} value={search} onSearch={setSearch} />
      </FilterBar>
      <Loaded query={query}>
        {(items) => {
          if (items.length === 0)
            return (
              <Empty icon={kindOf(type).icon} title={`No ${type}s yet`}>
                {advice}
              </Empty>
            );
          const found = matching(items, text);
          return found.length > 0 ? children(found, text) : <NoMatch noun={type} />;
        }}
      </Loaded>
    </Screen>
  );
}

/** The `matching` of a flat list. */
export function byNameOrDescription<Item extends { name: string; description: string }>(
  items: readonly Item[],
  text: string,
): Item[] {
  return items.filter(({ name, description }) => `${name} ${description}`.toLowerCase().includes(text));
}
