import { Code, Tabs, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { useParam } from '../../ui/use-address';
import type { Import, Item } from './describe';
import { ItemTable } from './ItemTable';
import { Problems } from './Problems';
import classes from './imports.module.css';

const TYPES = {
  layout: 'Layouts',
  component: 'Components',
  page: 'Pages',
  asset: 'Stylesheets',
  file: 'Files',
  menu: 'Menus',
  redirect: 'Redirects',
  string: 'Strings',
  theme: 'Themes',
} as const;

const LISTS: readonly { key: string; label: string; has: (item: Item) => boolean }[] = [
  { key: 'layouts', label: 'Layouts', has: ({ type }) => type === 'layout' },
  { key: 'components', label: 'Components', has: ({ type }) => type === 'component' },
  { key: 'pages', label: 'Pages', has: ({ type }) => type === 'page' },
  { key: 'held-back', label: 'Held back', has: ({ heldBack }) => heldBack !== undefined },
  { key: 'others', label: 'Stylesheets and menus', has: ({ type }) => type === 'asset' || type === 'menu' },
];

/** What was found, where, and how much of it. */
export function Summary({ report }: { report: Import }): ReactNode {
  const { kind, root, counts } = report;
  if (kind === null) return null;
  return (
    <section aria-label="What was found">
      <Text size="sm" style={{ overflowWrap: 'anywhere' }}>
        Found {kind === 'html' ? 'HTML pages' : 'a Web Forms site'}{' '}
        {root === '' ? (
          'at the top of the archive'
        ) : (
          <>
            in <Code>{root}</Code>
          </>
        )}
        .{kind === 'html' && ' What they share becomes a layout, and what differs its placeholders.'}
      </Text>
      <dl className={classes.counts}>
        {Object.entries(TYPES).map(([type, label]) => {
          const tallies = counts.filter((tally) => tally.type === type);
          const total = tallies.reduce((sum, { count }) => sum + count, 0);
          const parts = tallies.map(
            ({ outcome, count }) =>
              `${count.toLocaleString('en')} ${outcome === 'created' ? 'new' : outcome}`,
          );
          return (
            total > 0 && (
              <div key={type}>
                <dt>{label}</dt>
                <dd>{total.toLocaleString('en')}</dd>
                <dd>{parts.join(', ')}</dd>
              </div>
            )
          );
        })}
      </dl>
    </section>
  );
}

export function Report({ report }: { report: Import }): ReactNode {
  const [asked, setTab] = useParam('tab');
  const { error, warning, info } = report.problemCounts;
  const lists = LISTS.map((list) => ({ ...list, items: report.items.filter(list.has) })).filter(
    ({ items }) => items.length > 0,
  );
  const tabs = [
    { key: 'problems', label: 'Problems', size: error + warning + info },
    ...lists.map(({ key, label, items }) => ({ key, label, size: items.length })),
  ];
  const usual = report.kind === 'html' && error === 0 && lists[0] !== undefined ? lists[0].key : 'problems';
  return (
    <Tabs value={tabs.find(({ key }) => key === asked)?.key ?? usual} keepMounted={false} onChange={setTab}>
      <Tabs.List aria-label="The report" mb="md">
        {tabs.map(({ key, label, size }) => (
          <Tabs.Tab key={key} value={key}>
            {label} <span className={classes.number}>{size.toLocaleString('en')}</span>
          </Tabs.Tab>
        ))}
      </Tabs.List>
      <Tabs.Panel value="problems">
        <Problems report={report} />
      </Tabs.Panel>
      {lists.map(({ key, label, items }) => (
        <Tabs.Panel key={key} value={key}>
          <ItemTable label={label} items={items} />
        </Tabs.Panel>
      ))}
    </Tabs>
  );
}
