import { useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import { api, sendTagged, type Tagged } from '../../app/api/client';
import { queryClient } from '../../app/api/queries';
import { namedVersionOf } from '../../app/api/versions';
import { type ItemRef, routeOf } from '../../app/kinds';
import { notifyDone } from '../../ui/notify';
import { draftQuery, type ItemState, readItem } from '../history/revisions';
import { useConsent } from '../releases/Refusal';

/** An item that is live on save, opened to edit either what is live or its waiting draft. */
export interface Opened<Resource = ItemState> {
  readonly item: ItemRef;
  /** Changes when the editor is to start again from `latest`. */
  readonly key: string;
  readonly latest: Tagged<Resource>;
  readonly isDraft: boolean;
  /** Not while a draft waits that the editor does not show, since that would replace it unseen. */
  readonly mayStartDraft: boolean;
  /** What a refused save can be answered with. */
  readonly consent: ReturnType<typeof useConsent>;
  readonly reopen: (isDraft?: boolean) => Promise<void>;
  readonly save: (body: object, etag: string, asDraft: boolean) => Promise<Tagged<Resource>>;
}

export function useOpened<Resource extends ItemState>(
  item: ItemRef,
  startsInDraft = false,
): { data: Opened<Resource> | undefined; error: unknown; refetch: () => unknown } {
  const [{ wantsDraft, round }, setView] = useState({ wantsDraft: startsInDraft, round: 0 });
  const consent = useConsent();
  const queryKey = ['opened', item.type, item.id];
  const queryFn = async (): Promise<Record<'live' | 'draft', Tagged<Resource>>> => {
    const live = await readItem<Resource>(item);
    return { live, draft: live.resource.status === 'changed' ? await readItem(item, true) : live };
  };
  // An editor starts from the first that it is given, which must not be an old copy.
  const { data, error, refetch } = useQuery({ queryKey, queryFn, gcTime: 0 });
  if (data === undefined) return { data, error, refetch };

  const { id, status } = data.live.resource;
  const isDraft = status === 'draft' || (wantsDraft && status === 'changed');
  const opened: Opened<Resource> = {
    item: { ...item, id },
    key: `${id} ${round}`,
    latest: isDraft ? data.draft : data.live,
    isDraft,
    mayStartDraft: status === 'published',
    consent,
    async reopen(draft = false) {
      queryClient.setQueryData(queryKey, await queryFn());
      setView((view) => ({ wantsDraft: draft, round: view.round + 1 }));
    },
    async save(body, etag, asDraft) {
      const query = { ...draftQuery(asDraft), overtake: consent.given.overtake && 'true' };
      const params = { ...namedVersionOf(id, etag), query };
      const saved = await sendTagged<unknown>(api.PATCH(routeOf(item.type), { params, body }));
      setView((view) => ({ ...view, wantsDraft: asDraft }));
      consent.set({ overtake: false });
      return saved as Tagged<Resource>;
    },
  };
  return { data: opened, error, refetch };
}

export function notifySaved(asDraft: boolean, live: string): void {
  notifyDone(asDraft ? 'Saved as a draft. Visitors do not see it yet.' : live);
}
