import { Text } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { api, sendTagged } from '../../../app/api/client';
import { layoutsQuery } from '../../../app/api/queries';
import { versionOf } from '../../../app/api/versions';
import { ActionDialog } from '../../../ui/ActionDialog';
import { Loaded } from '../../../ui/Loaded';
import { LayoutSelect } from '../dialogs/LayoutSelect';
import { Mapping, type Source } from './Mapping';
import type { PageDraft } from './use-page-draft';

export function SwitchLayoutDialog({ draft, onClose }: { draft: PageDraft; onClose: () => void }): ReactNode {
  const page = draft.resource;
  const layouts = useQuery(layoutsQuery);
  const [layoutId, setLayoutId] = useState<string>();
  const [move, setMove] = useState<Record<string, string>>({});
  const layout = layouts.data?.find(({ id, name }) =>
    layoutId === undefined ? name === page.layout : id === layoutId,
  );
  const isNew = layout !== undefined && layout.name !== page.layout;
  const targets = layout?.placeholders ?? [];

  // As on the server: placed content goes to its namesake, and unplaced content back to its own placeholder.
  const sources = [
    ...page.placeholders.map((place) => ({
      ...place,
      heir: targets.find(({ name }) => name.toLowerCase() === place.name.toLowerCase()),
    })),
    ...draft.unplaced.map((place) => ({ ...place, heir: targets.find(({ id }) => id === place.id) })),
  ]
    .map(({ id, name, heir }): Source => ({ id, name, heir: heir?.name, entries: draft.lists.get(id) ?? [] }))
    .filter(({ entries }) => entries.length > 0);

  const switchLayout = async (): Promise<void> => {
    const params = versionOf(await draft.current());
    draft.adopt(await sendTagged(api.PATCH('/api/pages/{id}', { params, body: { layout: layoutId, move } })));
  };
  return (
    <ActionDialog
      title="Switch layout"
      action="Switch"
      size={620}
      disabled={!isNew}
      onSubmit={switchLayout}
      onClose={onClose}
    >
      <Loaded query={layouts}>
        {(all) => (
          <LayoutSelect
            layouts={all}
            value={layout}
            onChange={(id) => {
              setLayoutId(id);
              setMove({});
            }}
          />
        )}
      </Loaded>
      {isNew && sources.length > 0 && (
        <>
          <Text size="sm">
            Choose where this page’s content goes in {layout.name}. What stays unplaced is kept, and can be
            placed later.
          </Text>
          <Mapping
            sources={sources}
            targets={targets.map(({ name }) => name)}
            value={move}
            onChange={setMove}
          />
        </>
      )}
    </ActionDialog>
  );
}
