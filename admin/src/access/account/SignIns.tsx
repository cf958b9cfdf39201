import { Button, Text } from '@mantine/core';
import { useMutation } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { api, send } from '../../app/api/client';
import { Aside, DataTable } from '../../ui/DataTable';
import { Loaded } from '../../ui/Loaded';
import { notifyDone, notifyFailure } from '../../ui/notify';
import { Pill } from '../../ui/Pill';
import { ShowMore } from '../../ui/ShowMore';
import { useList } from '../../ui/use-list';
import { When } from '../../ui/When';

/** Each browser also claims to be those after it. */
const BROWSERS = {
  Edge: /Edg/,
  Opera: /OPR/,
  Firefox: /Firefox|FxiOS/,
  Chrome: /Chrome|CriOS/,
  Safari: /Safari/,
};
const SYSTEMS = {
  iOS: /iPhone|iPad/,
  Android: /Android/,
  macOS: /Mac OS/,
  Windows: /Windows/,
  Linux: /Linux/,
};

function browserName(userAgent: string): string {
  const known = [BROWSERS, SYSTEMS].flatMap(
    (names) => Object.entries(names).find(([, pattern]) => pattern.test(userAgent))?.[0] ?? [],
  );
  return known.join(' on ') || userAgent.slice(0, 60) || 'Unknown browser';
}

export function SignIns({ userId }: { userId: string }): ReactNode {
  const list = useList(['sign-ins', userId], (paging) =>
    send(api.GET('/api/sign-ins', { params: { query: { ...paging, user: userId } } })),
  );
  const end = useMutation({
    mutationFn: (id: string) => send(api.DELETE('/api/sign-ins/{id}', { params: { path: { id } } })),
    onSuccess: () => notifyDone('That sign-in has ended.'),
    onError: notifyFailure,
  });
  return (
    <Loaded query={list}>
      {(signIns) =>
        signIns.length === 0 ? (
          <Text size="sm" c="dimmed">
            Not signed in anywhere.
          </Text>
        ) : (
          <>
            <DataTable label="Sign-ins" columns={['Browser', 'Signed in', 'Last used', 'Actions']}>
              {signIns.map(({ id, userAgent, address, createdAt, lastUsedAt, current }) => (
                <tr key={id}>
                  <td title={userAgent}>
                    {browserName(userAgent)}
                    <Aside>{address}</Aside>
                  </td>
                  <td>
                    <When time={createdAt} />
                  </td>
                  <td>
                    <When time={lastUsedAt} />
                  </td>
                  <td>
                    {current ? (
                      <Pill tone="good">This browser</Pill>
                    ) : (
                      <Button
                        variant="default"
                        size="xs"
                        loading={end.isPending && end.variables === id}
                        onClick={() => end.mutate(id)}
                      >
                        End sign-in
                      </Button>
                    )}
                  </td>
                </tr>
              ))}
            </DataTable>
            <ShowMore list={list} />
          </>
        )
      }
    </Loaded>
  );
}
