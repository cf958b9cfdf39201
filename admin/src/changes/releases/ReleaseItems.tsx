import { Box } from '@mantine/core';
import type { ReactNode } from 'react';
import { api, type Schemas, send } from '../../app/api/client';
import { DataTable } from '../../ui/DataTable';
import { ItemLink, ItemName, kindAside } from '../../ui/Item';
import { Loaded } from '../../ui/Loaded';
import { ShowMore } from '../../ui/ShowMore';
import { useList } from '../../ui/use-list';
import { ItemChanges } from './ItemChanges';
import { isOpen } from './status';

type Item = Schemas['ReleaseItem'];

/** A longer list scrolls by itself, so that the impact below it is within reach. */
const MOST_UNSCROLLED = 15;
const SCROLLING = {
  mah: '55dvh',
  style: { overflow: 'auto' },
  tabIndex: 0,
  role: 'group',
  'aria-label': 'All items',
};

function changeOf({ revision, previousRevision, overtaken }: Item, wentLive: boolean): string {
  if (revision === null) return wentLive ? 'Taken off the site' : 'Comes off the site';
  if (overtaken)
    return `Revision ${revision} would undo a later edit that is live. Edit the release to use its latest draft.`;
  if (!wentLive) return `Revision ${revision} goes live`;
  if (previousRevision === null) return `Put on the site, at revision ${revision}`;
  return previousRevision === revision
    ? 'Was live already'
    : `From revision ${previousRevision} to ${revision}`;
}

export function ReleaseItems({ release }: { release: Schemas['Release'] }): ReactNode {
  const { id, version, releasedAt, itemCount } = release;
  const list = useList(['release-items', id, version], (query) =>
    send(api.GET('/api/releases/{id}/items', { params: { path: { id }, query } })),
  );
  return (
    <Box mt="xs" {...(itemCount > MOST_UNSCROLLED && SCROLLING)}>
      <Loaded query={list}>
        {(items) => (
          <DataTable label="Items" columns={['Name', 'Change', 'Actions']}>
            {items.map((item) => (
              <tr key={item.id}>
                <td>
                  <ItemName type={item.type} aside={kindAside(item.type)}>
                    <ItemLink item={item}>{item.name}</ItemLink>
                  </ItemName>
                </td>
                <td>{changeOf(item, releasedAt !== null)}</td>
                <td>
                  <ItemChanges item={item} isWaiting={isOpen(release)} />
                </td>
              </tr>
            ))}
          </DataTable>
        )}
      </Loaded>
      <ShowMore list={list} />
    </Box>
  );
}
