import { Button } from '@mantine/core';
import { useMutation } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { api, type Schemas, send } from '../../app/api/client';
import { Aside, DataTable } from '../../ui/DataTable';
import { ItemLink } from '../../ui/Item';
import { Loaded } from '../../ui/Loaded';
import { ProblemAlert } from '../../ui/ProblemAlert';
import { ShowMore } from '../../ui/ShowMore';
import { useList } from '../../ui/use-list';
import { exactTime, When } from '../../ui/When';

const SHOWS: Record<Schemas['PreviewLink']['shows'], string> = {
  page: 'The page’s draft',
  'some-drafts': 'Chosen drafts',
  'all-drafts': 'All drafts',
  release: 'A release',
};

interface PreviewLinksProps {
  /** A page's id, for only its links. */
  page?: string;
  empty?: ReactNode;
  onRevoked?: (id: string) => void;
}

/** The links that still work, each with a button that ends it. */
export function PreviewLinks({ page, empty, onRevoked }: PreviewLinksProps): ReactNode {
  const list = useList(['previews', page], (paging) =>
    send(api.GET('/api/previews', { params: { query: { ...paging, page } } })),
  );
  const revoke = useMutation({
    mutationFn: (id: string) => send(api.DELETE('/api/previews/{id}', { params: { path: { id } } })),
    onSuccess: (_, id) => onRevoked?.(id),
    onError: () => void list.refetch(),
  });
  const columns = [...(page === undefined ? ['Page'] : []), 'Made by', 'Shows', 'Expires', 'Actions'];
  return (
    <>
      {revoke.isError && <ProblemAlert error={revoke.error} />}
      <Loaded query={list}>
        {(links) =>
          links.length === 0 ? (
            empty
          ) : (
            <DataTable label="Links that still work" columns={columns}>
              {links.map((link) => (
                <tr key={link.id}>
                  {page === undefined && (
                    <td>
                      <ItemLink item={{ type: 'page', id: link.page.id }}>
                        {link.page.title || 'Untitled'}
                      </ItemLink>
                      <Aside>{link.page.path}</Aside>
                    </td>
                  )}
                  <td>
                    {link.createdBy}
                    <Aside>
                      <When time={link.createdAt} />
                    </Aside>
                  </td>
                  <td>{SHOWS[link.shows]}</td>
                  <td>{exactTime(link.expiresAt)}</td>
                  <td>
                    {link.revocable && (
                      <Button
                        variant="default"
                        size="xs"
                        aria-label={`Revoke the link to ${link.page.path} by ${link.createdBy}`}
                        loading={revoke.isPending && revoke.variables === link.id}
                        onClick={() => revoke.mutate(link.id)}
                      >
                        Revoke
                      </Button>
                    )}
                  </td>
                </tr>
              ))}
            </DataTable>
          )
        }
      </Loaded>
      <ShowMore list={list} />
    </>
  );
}
