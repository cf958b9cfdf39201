import { useHotkeys, useWindowEvent } from '@mantine/hooks';
import { useEffect, useState, useSyncExternalStore } from 'react';
import type { Tagged } from '../../app/api/client';
import { SITE_KEY } from '../../app/api/current-site';
import { useMe } from '../../app/shell/me';
import { useLeaveGuard } from '../../ui/leave-guard';
import { notifyDone } from '../../ui/notify';
import { Backup } from './backup';
import { DraftSession, type DraftSource, type DraftView } from './draft-session';
import type { Fields } from './merge';

/** Raised on `window` for Ctrl-S inside a preview frame. */
export const SAVE_NOW = 'masterpage:save';

const NOTICES = {
  recovered: 'Changes that had not been saved were brought back.',
  merged: 'Someone else saved this meanwhile. Your changes were merged with theirs.',
};

type Stored = { id: string; version: number };

export type Draft<Resource extends Stored, Shape extends Fields> = DraftView<Resource, Shape> &
  Pick<DraftSession<Resource, Shape>, 'edit' | 'flush' | 'adopt' | 'resolve' | 'discard'>;

/**
 * Autosave, merging, Ctrl-S and recovery for one item. `latest` is the item's query result, and each newer one
 * is merged in. Give the component that calls this the item's id as its `key`.
 */
export function useDraft<Resource extends Stored, Shape extends Fields>(
  latest: Tagged<Resource>,
  source: DraftSource<Resource, Shape>,
): Draft<Resource, Shape> {
  const me = useMe();
  const [session] = useState(
    () =>
      new DraftSession(
        latest,
        source,
        new Backup(`${me.user?.id ?? ''} ${SITE_KEY}`, latest.resource.id),
        (event) => notifyDone(NOTICES[event]),
      ),
  );
  const view = useSyncExternalStore(session.subscribe, () => session.view);
  useEffect(() => session.open(), [session]);
  useEffect(() => session.adopt(latest), [session, latest]);

  const saveNow = (): void => void session.flush();
  useHotkeys([['mod+S', saveNow]], [], true);
  useWindowEvent(SAVE_NOW, saveNow);
  useWindowEvent('online', saveNow);
  useLeaveGuard({
    hasUnsaved: () => session.view.state !== 'saved',
    save: session.flush,
    warning: 'Your latest changes are not saved. This browser keeps them until you open this again.',
  });
  const { edit, flush, adopt, resolve, discard } = session;
  return { ...view, edit, flush, adopt, resolve, discard };
}
