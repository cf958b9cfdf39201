import { Button, Checkbox, Group, Text } from '@mantine/core';
import { IconChecks } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { Aside, DataTable } from '../../ui/DataTable';
import { Empty } from '../../ui/Empty';
import { FilterBar, NoMatch } from '../../ui/FilterBar';
import { ItemName } from '../../ui/Item';
import { StatusPill } from '../../ui/Pill';
import { SearchBox } from '../../ui/SearchBox';
import { When } from '../../ui/When';
import type { Unpublished } from './unpublished';

interface ItemPickerProps {
  found: { items: Unpublished[]; partial: boolean };
  search: string | null;
  onSearch: (search: string | null) => void;
  /** It outlasts a search that hides some of it. */
  chosen: readonly Unpublished[];
  onChoose: (chosen: Unpublished[]) => void;
}

export function ItemPicker({ found, search, onSearch, chosen, onChoose }: ItemPickerProps): ReactNode {
  const { items, partial } = found;
  const ids = new Set(chosen.map(({ id }) => id));
  const hasAll = items.length > 0 && items.every(({ id }) => ids.has(id));
  const mark = (some: Unpublished[], wanted: boolean): void =>
    onChoose([...chosen.filter(({ id }) => !some.some((item) => item.id === id)), ...(wanted ? some : [])]);
  return (
    <div>
      <FilterBar>
        <SearchBox label="Search the unpublished changes" value={search} onSearch={onSearch} />
        <Button variant="default" disabled={items.length === 0} onClick={() => mark(items, !hasAll)}>
          {hasAll ? 'Choose none' : 'Choose all'}
        </Button>
      </FilterBar>
      {items.length === 0 && search !== null ? (
        <NoMatch noun="unpublished change" />
      ) : items.length === 0 ? (
        <Empty icon={IconChecks} title="Everything is live">
          Whatever is edited and not yet published can be chosen here.
        </Empty>
      ) : (
        <DataTable label="Unpublished changes" columns={['Name', 'Status', 'Edited']}>
          {items.map((item) => (
            <tr key={item.id}>
              <td>
                <Group component="label" gap="sm" wrap="nowrap" style={{ cursor: 'pointer' }}>
                  <Checkbox
                    checked={ids.has(item.id)}
                    onChange={({ target }) => mark([item], target.checked)}
                  />
                  <ItemName type={item.type} aside={item.aside}>
                    {item.name}
                  </ItemName>
                </Group>
              </td>
              <td>
                <StatusPill status={item.status} scheduled={item.scheduled} />
              </td>
              <td>
                <When time={item.updatedAt} />
                <Aside>{item.updatedBy}</Aside>
              </td>
            </tr>
          ))}
        </DataTable>
      )}
      {partial && (
        <Text size="sm" c="dimmed" mt="sm">
          There are more than these. Search to find the others.
        </Text>
      )}
    </div>
  );
}
