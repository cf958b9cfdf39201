import { ActionIcon, NativeSelect, Text, Tooltip } from '@mantine/core';
import { useDebouncedValue } from '@mantine/hooks';
import { IconFilter, IconListDetails } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { Link, useLocation } from 'react-router';
import { api, send } from '../../app/api/client';
import type { Roles } from '../../app/shell/me';
import { useSiteNames, useSites } from '../../app/shell/site';
import { fieldName } from '../../changes/history/field-names';
import { Aside, DataTable } from '../../ui/DataTable';
import { Empty } from '../../ui/Empty';
import { Loaded } from '../../ui/Loaded';
import { Screen } from '../../ui/Screen';
import { ShowMore } from '../../ui/ShowMore';
import { useParam } from '../../ui/use-address';
import { useList } from '../../ui/use-list';
import { exactTime } from '../../ui/When';
import { count } from '../../ui/words';
import { describeRoles } from '../users/roles';
import { AuditFilters } from './AuditFilters';
import { type Entry, Sentence } from './Sentence';

/** The reader's midnight, `later` days after a date. A year that is still being typed filters nothing. */
function midnight(date: string | undefined, later: number): string | undefined {
  const time = new Date(`${date ?? ''}T00:00`);
  time.setDate(time.getDate() + later);
  return time.getFullYear() > 1000 && time.getFullYear() < 9999 ? time.toISOString() : undefined;
}

/** What the sentence leaves out. */
function particulars({ action, details }: Entry, nameOf: (siteKey: string) => string): string {
  const { role = null, siteRoles = {}, site } = details as Partial<Roles> & { site?: string };
  const shown = (field: string, value: unknown): string =>
    field === 'siteRoles'
      ? describeRoles({ role: null, siteRoles: value as Roles['siteRoles'] }, nameOf).join(', ') || 'none'
      : value === null
        ? 'none'
        : (value as string);
  const {
    address,
    changes = {},
    itemCount,
    pageCount,
    at,
  } = details as {
    address?: string;
    changes?: Record<string, { from: unknown; to: unknown }>;
    itemCount?: number;
    pageCount?: number;
    at?: string | null;
  };
  return [
    action === 'user.invite' && describeRoles({ role, siteRoles }, nameOf).join(', '),
    action === 'token.create' && site !== undefined && `Only for ${nameOf(site)}`,
    address !== undefined && `From ${address}`,
    itemCount !== undefined && itemCount > 1 && count(itemCount, 'item'),
    pageCount !== undefined && count(pageCount, 'page'),
    typeof at === 'string' && `For ${exactTime(at)}`,
    ...Object.entries(changes).map(([field, { from, to }]) =>
      field === 'disabled'
        ? to === true
          ? 'Disabled'
          : 'Enabled'
        : `${field === 'siteRoles' ? 'Roles on single sites' : fieldName(field)}: ${shown(field, from)} → ${shown(field, to)}`,
    ),
  ]
    .filter(Boolean)
    .join(' · ');
}

export function AuditScreen(): ReactNode {
  const [search] = useDebouncedValue(useLocation().search, 200);
  const [sites, nameOf] = [useSites(), useSiteNames()];
  const [chosen, choose] = useParam('site');
  const { site, action, actor, subject, from, to } = Object.fromEntries(new URLSearchParams(search));
  const filters = { site, action, actor, subject, since: midnight(from, 0), before: midnight(to, 1) };
  const list = useList(['audit', filters], (paging) =>
    send(api.GET('/api/audit', { params: { query: { ...filters, ...paging } } })),
  );
  return (
    <Screen
      title="Audit log"
      lead="Every change, newest first. Nothing is ever taken out of it."
      actions={
        sites.length > 1 && (
          <NativeSelect
            aria-label="Site"
            maw={240}
            data={[
              { value: '', label: 'All sites' },
              ...sites.map(({ key, name }) => ({ value: key, label: name })),
            ]}
            value={chosen ?? ''}
            onChange={({ target }) => choose(target.value || null)}
          />
        )
      }
    >
      <AuditFilters sample={list.data?.[0]} />
      <Loaded query={list}>
        {(entries) =>
          entries.length === 0 ? (
            <Empty
              icon={IconListDetails}
              title={search === '' ? 'Nothing has happened yet' : 'Nothing matches these filters'}
            />
          ) : (
            <DataTable label="Audit log" columns={['What happened', 'When', 'Actions']}>
              {entries.map((entry) => (
                <tr key={entry.id}>
                  <td>
                    <Sentence entry={entry} />
                    <Aside>
                      {[
                        sites.length > 1 && entry.site !== null && `On ${nameOf(entry.site)}`,
                        particulars(entry, nameOf),
                      ]
                        .filter(Boolean)
                        .join(' · ')}
                    </Aside>
                  </td>
                  <td width={190}>
                    <Text
                      component="time"
                      dateTime={entry.createdAt}
                      title={entry.createdAt}
                      size="sm"
                      c="dimmed"
                    >
                      {exactTime(entry.createdAt)}
                    </Text>
                  </td>
                  <td>
                    {entry.subjectId !== null && (
                      <Tooltip label="Only entries about this">
                        <ActionIcon
                          component={Link}
                          to={`?subject=${entry.subjectId}`}
                          variant="subtle"
                          color="gray"
                          size={24}
                          display="flex"
                          aria-label={`Only entries about ${entry.details.name ?? 'this'}`}
                        >
                          <IconFilter size={16} stroke={1.5} aria-hidden />
                        </ActionIcon>
                      </Tooltip>
                    )}
                  </td>
                </tr>
              ))}
            </DataTable>
          )
        }
      </Loaded>
      <ShowMore list={list} />
    </Screen>
  );
}
