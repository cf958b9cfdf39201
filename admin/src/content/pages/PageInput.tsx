import { Autocomplete, type AutocompleteProps, Text } from '@mantine/core';
import { useDebouncedValue } from '@mantine/hooks';
import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { api, send } from '../../app/api/client';

/** Takes any address, and suggests the paths of the pages whose title or path has what was typed. */
export function PageInput(props: AutocompleteProps & { value: string }): ReactNode {
  const [isOpen, setIsOpen] = useState(false);
  const [q] = useDebouncedValue(props.value.slice(0, 200), 150);
  const { data } = useQuery({
    queryKey: ['page-suggestions', q],
    queryFn: () => send(api.GET('/api/pages', { params: { query: { q, limit: 8 } } })),
    placeholderData: keepPreviousData,
    enabled: isOpen,
  });
  const titles = new Map(data?.items.map(({ path, title }) => [path, title]));
  return (
    <Autocomplete
      placeholder="Search pages, or give an address"
      maxLength={2_000}
      comboboxProps={{ shadow: 'md' }}
      data={titles.has(props.value) && titles.size === 1 ? [] : [...titles.keys()]}
      filter={({ options }) => options}
      renderOption={({ option }) => (
        <Text inherit truncate>
          {titles.get(option.value)}{' '}
          <Text span inherit opacity={0.85} ff="monospace">
            {option.value}
          </Text>
        </Text>
      )}
      onDropdownOpen={() => setIsOpen(true)}
      onDropdownClose={() => setIsOpen(false)}
      {...props}
    />
  );
}
