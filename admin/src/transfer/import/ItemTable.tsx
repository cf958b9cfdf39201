import { Button, Code, Group } from '@mantine/core';
import { lazy, type ReactNode, useState } from 'react';
import { Aside, DataTable } from '../../ui/DataTable';
import { Deferred } from '../../ui/Deferred';
import { Dialog } from '../../ui/Dialog';
import { FilterBar, NoMatch } from '../../ui/FilterBar';
import { ItemLink, TextLink } from '../../ui/Item';
import { Pill } from '../../ui/Pill';
import { SearchBox } from '../../ui/SearchBox';
import { ShowMore } from '../../ui/ShowMore';
import { usePortion } from '../../ui/use-portion';
import type { Item } from './describe';

const CodeEditor = lazy(async () => ({
  default: (await import('../../editors/code/CodeEditor')).CodeEditor,
}));

const FIRST_ROWS = 50;
const MOST_PLACEHOLDERS = 30;

const OUTCOMES = {
  created: ['good', 'New'],
  updated: ['notice', 'Updated'],
  unchanged: ['plain', 'Unchanged'],
  kept: ['warning', 'Kept as edited'],
  skipped: ['bad', 'Left out'],
} as const;

const HELD_BACK = {
  private: 'Stays a draft: visitors had to sign in for it.',
  error: 'Stays a draft: it or its master has an error.',
} as const;

export function ItemTable({ label, items }: { label: string; items: readonly Item[] }): ReactNode {
  const [search, setSearch] = useState<string | null>(null);
  const wanted = search?.toLowerCase() ?? '';
  const found = items.filter(({ name, file }) => `${name}\n${file}`.toLowerCase().includes(wanted));
  const shown = usePortion(found, FIRST_ROWS);
  const hasPlaceholders = items.some(({ placeholders }) => placeholders !== undefined);
  return (
    <>
      {items.length > FIRST_ROWS && (
        <FilterBar>
          <SearchBox label="Search names and files" value={search} onSearch={setSearch} />
        </FilterBar>
      )}
      {found.length === 0 ? (
        <NoMatch noun="item" />
      ) : (
        <DataTable label={label} columns={['Name', ...(hasPlaceholders ? ['Placeholders'] : []), 'Result']}>
          {shown.data.map((item) => (
            <Row key={`${item.type} ${item.name} ${item.file}`} {...{ item, hasPlaceholders }} />
          ))}
        </DataTable>
      )}
      <ShowMore list={shown} />
    </>
  );
}

function Row({ item, hasPlaceholders }: { item: Item; hasPlaceholders: boolean }): ReactNode {
  const { type, id, name, file, outcome, heldBack, reason, layout, placeholders = [], source } = item;
  const [tone, label] = OUTCOMES[outcome];
  const origin = source === undefined ? `From ${file}` : 'Proposed by the import';
  const rest = placeholders.length - MOST_PLACEHOLDERS;
  return (
    <tr>
      <td>
        {type === 'menu' ? (
          <TextLink to="/menus">The menu {name}</TextLink>
        ) : id === null ? (
          <b style={{ fontWeight: 550 }}>{name}</b>
        ) : (
          <ItemLink item={{ type, id }}>{name}</ItemLink>
        )}
        <Aside>
          {origin}
          {layout !== undefined && ` · in the layout ${layout}`}
        </Aside>
      </td>
      {hasPlaceholders && (
        <td>
          <Group gap={6}>
            {placeholders.slice(0, MOST_PLACEHOLDERS).map((placeholder) => (
              <Code key={placeholder}>{placeholder}</Code>
            ))}
            {rest > 0 && <Aside>and {rest.toLocaleString('en')} more</Aside>}
            {placeholders.length === 0 && <Aside>None</Aside>}
            {source !== undefined && <Source name={name} source={source} />}
          </Group>
        </td>
      )}
      <td width={hasPlaceholders ? 140 : reason === undefined ? 290 : '45%'}>
        <Pill tone={tone}>{label}</Pill>
        {heldBack !== undefined && (
          <Aside>{reason === undefined ? HELD_BACK[heldBack] : `Stays a draft: ${reason}`}</Aside>
        )}
      </td>
    </tr>
  );
}

function Source({ name, source }: { name: string; source: string }): ReactNode {
  const [opened, setOpened] = useState(false);
  return (
    <>
      <Button
        variant="default"
        size="xs"
        ms="auto"
        aria-label={`Show the source of ${name}`}
        onClick={() => setOpened(true)}
      >
        Show the source
      </Button>
      {opened && (
        <Dialog
          title={`The proposed layout “${name}”`}
          size={1000}
          closeOnClickOutside
          onClose={() => setOpened(false)}
        >
          <div style={{ height: '70dvh' }}>
            <Deferred fallback={null}>
              <CodeEditor
                fill
                readOnly
                kind="layout"
                label="Source"
                value={source}
                onChange={() => undefined}
              />
            </Deferred>
          </div>
        </Dialog>
      )}
    </>
  );
}
