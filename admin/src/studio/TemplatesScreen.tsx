import { Button, Text, TextInput } from '@mantine/core';
import { type Icon, IconPlus, IconSearch } from '@tabler/icons-react';
import type { UseQueryResult } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { Empty } from '../ui/Empty';
import { Loaded } from '../ui/Loaded';
import { Screen } from '../ui/Screen';
import type { TemplateType } from './templates';
import { useAddress } from '../ui/use-address';

interface TemplatesScreenProps<Item> {
  type: TemplateType;
  title: string;
  lead: string;
  icon: Icon;
  query: UseQueryResult<Item[]>;
  /** Those that a search finds. `text` is in lower case. */
  matching: (items: readonly Item[], text: string) => Item[];
  onNew: () => void;
  children: (items: Item[], text: string) => ReactNode;
}

/** The frame of the lists of layouts, components and assets: search, a button for a new one, and the empty states. */
export function TemplatesScreen<Item>(props: TemplatesScreenProps<Item>): ReactNode {
  const { type, title, lead, icon, query, matching, onNew, children } = props;
  const [address, change] = useAddress();
  const [search, setSearch] = useState(address.get('q') ?? '');
  const newOne = (
    <Button leftSection={<IconPlus size={16} aria-hidden />} onClick={onNew}>
      New {type}
    </Button>
  );
  if (query.data?.length === 0) {
    return (
      <Screen title={title}>
        <Empty icon={icon} title={`No ${type}s yet`} action={newOne}>
          {lead}
        </Empty>
      </Screen>
    );
  }

  const find = `Find ${type === 'asset' ? 'an' : 'a'} ${type}`;
  const actions = (
    <>
      <TextInput
        type="search"
        aria-label={find}
        placeholder={find}
        leftSection={<IconSearch size={16} aria-hidden />}
        value={search}
        onChange={({ target }) => {
          setSearch(target.value);
          change({ q: target.value || null });
        }}
      />
      {newOne}
    </>
  );
  const text = search.trim().toLowerCase();
  return (
    <Screen title={title} lead={lead} actions={actions}>
      <Loaded query={query}>
        {(items) => {
          const found = matching(items, text);
          if (found.length > 0) return children(found, text);
          return (
            <Text size="sm" c="dimmed" role="status">
              No {type} matches “{search}”.
            </Text>
          );
        }}
      </Loaded>
    </Screen>
  );
}
