import { Select, Text } from '@mantine/core';
import { useDebouncedValue } from '@mantine/hooks';
import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import type { Schemas } from '../../app/api/client';
import { listPagesUsing, type TemplateId } from './templates';

type Page = Schemas['UsingPage'];

interface PagePickerProps {
  template: TemplateId & { name: string };
  page: Page;
  onChange: (id: string) => void;
}

/** Searches on the server, since a layout may have thousands of pages. */
export function PagePicker({ template, page, onChange }: PagePickerProps): ReactNode {
  const [isOpen, setIsOpen] = useState(false);
  const [search, setSearch] = useState('');
  const [q] = useDebouncedValue(search === page.path ? '' : search.slice(0, 200), 150);
  const { data, isError } = useQuery({
    queryKey: ['pages-using', template.id, q],
    queryFn: () => listPagesUsing(template, q),
    placeholderData: keepPreviousData,
    enabled: isOpen,
  });
  const found = data?.items ?? [];
  const pages = new Map([...found, page].map((one) => [one.id, one]));
  return (
    <Select
      size="xs"
      flex="1 1 140px"
      aria-label="Page to preview"
      placeholder="Search by title or path"
      searchable
      allowDeselect={false}
      withCheckIcon={false}
      comboboxProps={{ width: 320, position: 'bottom-start', shadow: 'md' }}
      data={Array.from(pages.values(), ({ id, path }) => ({ value: id, label: path }))}
      filter={() => found.map(({ id, path }) => ({ value: id, label: path }))}
      renderOption={({ option }) => (
        <Text inherit truncate>
          {pages.get(option.value)?.title}{' '}
          <Text span inherit opacity={0.85} ff="monospace">
            {option.label}
          </Text>
        </Text>
      )}
      nothingFoundMessage={isError ? 'The search failed' : data === undefined ? 'Searching…' : 'No such page'}
      value={page.id}
      onChange={(id) => id !== null && onChange(id)}
      searchValue={search}
      onSearchChange={setSearch}
      onFocus={({ target }) => target.select()}
      onDropdownOpen={() => setIsOpen(true)}
      onDropdownClose={() => setIsOpen(false)}
    />
  );
}
