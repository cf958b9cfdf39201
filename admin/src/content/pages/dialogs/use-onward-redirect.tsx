import { type ReactNode, useRef, useState } from 'react';
import { api, send } from '../../../app/api/client';
import type { PageSummary } from '../page-api';
import { PageInput } from '../PageInput';

/** Offers a redirect for a page that is coming off the site. It rests for as long as the page is live, so `save` goes first. */
export function useOnwardRedirect({ publishedPath: from }: Pick<PageSummary, 'publishedPath'>): {
  field: ReactNode;
  save: () => Promise<void>;
} {
  const [to, setTo] = useState('');
  // The dialog stays open after a refusal, and is sent again.
  const savedId = useRef<string>(undefined);
  const save = async (): Promise<void> => {
    if (from === null || to.trim() === '') return;
    const id = savedId.current;
    const saved = await (id === undefined
      ? send(api.POST('/api/redirects', { body: { from, to } }))
      : send(
          api.PATCH('/api/redirects/{id}', {
            params: { path: { id }, header: { 'If-Match': '*' } },
            body: { to },
          }),
        ));
    savedId.current = saved.id;
  };
  const field = from !== null && (
    <PageInput
      label="Send its visitors to"
      description="If you leave this empty, links to the page and bookmarks of it lead to “not found”."
      value={to}
      onChange={setTo}
    />
  );
  return { field, save };
}
