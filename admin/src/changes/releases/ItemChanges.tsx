import type { ItemRef } from '../../app/kinds';
import { Button, Text } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import type { Schemas } from '../../app/api/client';
import { Dialog } from '../../ui/Dialog';
import { Loaded } from '../../ui/Loaded';
import { Comparison } from '../history/Comparison';
import { readItem } from '../history/revisions';

/** A button for what an item of a release changed, or while the release waits, would change. */
export function ItemChanges({
  item,
  isWaiting,
}: {
  item: Schemas['ReleaseItem'];
  isWaiting: boolean;
}): ReactNode {
  const { type, id, name, revision, previousRevision } = item;
  const [opened, setOpened] = useState(false);
  if (revision === null || revision === previousRevision) return null;
  // A first revision has nothing before it.
  if (isWaiting ? revision === 1 : previousRevision === null) return null;
  return (
    <>
      <Button
        variant="default"
        size="xs"
        aria-label={`Show changes to ${name}`}
        onClick={() => setOpened(true)}
      >
        Show changes
      </Button>
      {opened && (
        <Dialog title={`Changes to ${name}`} size="xl" closeOnClickOutside onClose={() => setOpened(false)}>
          {previousRevision === null ? (
            <AgainstLive subject={{ type, id }} revision={revision} />
          ) : (
            <Comparison subject={{ type, id }} from={previousRevision} to={revision} />
          )}
        </Dialog>
      )}
    </>
  );
}

function AgainstLive({ subject, revision }: { subject: ItemRef; revision: number }): ReactNode {
  const { type, id } = subject;
  const live = useQuery({
    queryKey: ['live-revision', type, id],
    queryFn: async () => (await readItem(subject)).resource.publishedRevision,
  });
  return (
    <Loaded query={live}>
      {(from) =>
        from === null ? (
          <Text size="sm">It is not live, so all of it is new to visitors.</Text>
        ) : (
          <Comparison subject={subject} from={from} to={revision} />
        )
      }
    </Loaded>
  );
}
