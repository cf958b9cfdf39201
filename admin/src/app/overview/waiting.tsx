import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { contentsText } from '../../changes/releases/contents';
import { ReleasePill, type ReleaseStatus, type ReleaseSummary, timeOf } from '../../changes/releases/status';
import { findUnpublished } from '../../changes/releases/unpublished';
import { groupsOf, useUnplaced } from '../../changes/unplaced/groups';
import { ItemLink, ItemName, TextLink } from '../../ui/Item';
import { Loaded } from '../../ui/Loaded';
import { Pill, StatusPill } from '../../ui/Pill';
import { When } from '../../ui/When';
import { count } from '../../ui/words';
import { api, send } from '../api/client';
import { useCan, useMe } from '../shell/me';
import { Panel, Rows } from './Panel';

async function releasesWith(status: ReleaseStatus): Promise<ReleaseSummary[]> {
  const { items } = await send(api.GET('/api/releases', { params: { query: { status, limit: 200 } } }));
  return items.sort((a, b) => timeOf(a).localeCompare(timeOf(b)));
}

export function Drafts(): ReactNode {
  const [canEdit, me] = [useCan('editor'), useMe()];
  const query = useQuery({
    queryKey: ['unpublished', me, ''],
    queryFn: () => findUnpublished(me),
  });
  const items = query.data?.items ?? [];
  return (
    <Panel
      title="Not live yet"
      more={canEdit && items.length > 0 ? { to: '/releases/new', label: 'Make a release' } : undefined}
    >
      <Loaded query={query}>
        {() => (
          <Rows
            none="There are no drafts. Visitors see everything as it is here."
            all={canEdit ? '/releases/new' : '/pages'}
            rows={items.map((item) => (
              <li key={item.id}>
                <ItemName
                  type={item.type}
                  aside={
                    <>
                      {item.aside !== undefined && `${item.aside} · `}
                      {item.updatedBy}, <When time={item.updatedAt} />
                    </>
                  }
                >
                  <ItemLink item={item}>{item.name}</ItemLink>
                </ItemName>
                <StatusPill status={item.status} scheduled={item.scheduled} />
              </li>
            ))}
          />
        )}
      </Loaded>
    </Panel>
  );
}

export function WaitingReleases(): ReactNode {
  const query = useQuery({
    queryKey: ['waiting-releases'],
    queryFn: async () =>
      (await Promise.all((['failed', 'scheduled', 'draft'] as const).map(releasesWith))).flat(),
    refetchInterval: 60_000,
  });
  return (
    <Panel title="Coming up" more={{ to: '/releases', label: 'All releases' }}>
      <Loaded query={query}>
        {(releases) => (
          <Rows
            none="Nothing is scheduled."
            all="/releases"
            rows={releases.map((release) => (
              <li key={release.id}>
                <ItemName
                  type="release"
                  aside={
                    <>
                      {contentsText(release)} · {release.status === 'failed' && 'did not go live, due '}
                      <When time={timeOf(release)} />
                    </>
                  }
                >
                  <ItemLink item={{ type: 'release', id: release.id }}>{release.name}</ItemLink>
                </ItemName>
                <ReleasePill release={release} />
              </li>
            ))}
          />
        )}
      </Loaded>
    </Panel>
  );
}

export function Unplaced(): ReactNode {
  const list = useUnplaced();
  const orMore = list.loadMore === undefined ? '' : ' or more';
  return (
    <Panel title="Unplaced content">
      <Loaded query={list}>
        {(all) => (
          <Rows
            none="All content has a place."
            all="/unplaced"
            most={4}
            rows={groupsOf(all).map(({ key, placeholder, layout, entries }) => (
              <li key={key}>
                <ItemName type="layout" aside={`No place for it in the layout ${layout}`}>
                  <TextLink to={`/unplaced?layout=${encodeURIComponent(layout)}`}>{placeholder}</TextLink>
                </ItemName>
                <Pill tone="warning">
                  {count(entries.length, 'page')}
                  {orMore}
                </Pill>
              </li>
            ))}
          />
        )}
      </Loaded>
    </Panel>
  );
}
