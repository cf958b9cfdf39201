import { Checkbox, TextInput } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { api, problemOf, send } from '../../../app/api/client';
import type { Held } from '../../../changes/releases/Refusal';
import { ActionDialog } from '../../../ui/ActionDialog';
import { notifyDone } from '../../../ui/notify';
import { count } from '../../../ui/words';
import type { SubjectProps } from './subject';

/** A folder has no `current`. */
interface MoveDialogProps extends Partial<Pick<SubjectProps, 'current'>> {
  from: string;
  onMoved?: (path: string) => unknown;
  onClose: () => void;
}

export function MoveDialog({ from, current, onMoved, onClose }: MoveDialogProps): ReactNode {
  const [to, setTo] = useState(from);
  const [descendants, setDescendants] = useState(from !== '/');
  const [publish, setPublish] = useState(false);
  const [isHeld, setHeld] = useState(false);
  const below = useQuery({
    queryKey: ['pages-below', from],
    queryFn: () => send(api.GET('/api/pages', { params: { query: { under: from, limit: 1 } } })),
  });
  const offersDescendants = current !== undefined && from !== '/' && below.data?.items.length !== 0;

  const move = async (): Promise<void> => {
    const header = { 'If-Match': (await current?.())?.etag };
    const moved = await send(
      api.POST('/api/pages/move', {
        params: { header },
        body: { from, to, descendants, publish, overtake: isHeld },
      }),
    ).catch((error: unknown) => {
      if (problemOf(error).code !== 'held-by-release') throw error;
      setHeld(true);
      const names = (problemOf(error).held as Held[]).slice(0, 3).map(({ name }) => name);
      throw new Error(
        `A move of ${names.join(', ')} is scheduled for later. If you go ahead, the address changes now.`,
        { cause: error },
      );
    });
    await onMoved?.(moved.path);
    notifyDone(`Moved ${count(moved.pageCount, 'page')} to ${moved.path}.`);
  };
  return (
    <ActionDialog
      title={`Move ${from === '/' ? 'the home page' : from}`}
      action={isHeld && publish ? 'Move anyway' : 'Move'}
      disabled={to === from && !publish}
      onSubmit={move}
      onClose={onClose}
    >
      <TextInput
        label="New path"
        required
        data-autofocus
        value={to}
        onChange={({ target }) => setTo(target.value)}
      />
      {offersDescendants && (
        <Checkbox
          label="Take the pages below it along"
          checked={descendants}
          onChange={({ target }) => setDescendants(target.checked)}
        />
      )}
      <Checkbox
        label="Move the live addresses now"
        description={
          publish
            ? 'The old addresses redirect, and links follow. Other changes in the drafts stay unpublished.'
            : 'Otherwise the live pages keep their old addresses until the moved page is next published.'
        }
        checked={publish}
        onChange={({ target }) => setPublish(target.checked)}
      />
    </ActionDialog>
  );
}
