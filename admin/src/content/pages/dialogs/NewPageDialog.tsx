import { addressOf } from '../../../app/kinds';
import { Text, TextInput } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { useNavigate } from 'react-router';
import { api, send } from '../../../app/api/client';
import { layoutsQuery } from '../../../app/api/queries';
import { ActionDialog } from '../../../ui/ActionDialog';
import { Loaded } from '../../../ui/Loaded';
import { suggestPath } from '../paths';
import { TitleInput } from '../TitleInput';
import { LayoutSelect } from './LayoutSelect';

export function NewPageDialog({ under, onClose }: { under: string; onClose: () => void }): ReactNode {
  const navigate = useNavigate();
  const layouts = useQuery(layoutsQuery);
  const usual = useQuery({ queryKey: ['usual-layout', under], queryFn: () => usualLayout(under) });
  const [title, setTitle] = useState('');
  const [typedPath, setTypedPath] = useState<string>();
  const [layoutId, setLayoutId] = useState<string>();
  const path = typedPath ?? suggestPath(under, title);
  const all = layouts.data ?? [];
  const layout =
    all.find(({ id }) => id === layoutId) ?? all.find(({ name }) => name === usual.data) ?? all[0];

  const create = async (): Promise<void> => {
    // Left to itself, the server adds a number to a path that is taken.
    const place = typedPath === undefined && title !== '' ? { under } : { path };
    const { id } = await send(
      api.POST('/api/pages', { body: { title, ...place, layout: layout?.id ?? '' } }),
    );
    await navigate(addressOf({ type: 'page', id }));
  };
  return (
    <ActionDialog
      title="New page"
      action="Create"
      leaves
      disabled={layout === undefined}
      onSubmit={create}
      onClose={onClose}
    >
      <TitleInput required value={title} onChange={setTitle} />
      <TextInput label="Path" required value={path} onChange={({ target }) => setTypedPath(target.value)} />
      <Loaded query={layouts}>
        {() =>
          layout === undefined ? (
            <Text size="sm">
              A page needs a layout, and there is none yet. A designer can make one under Layouts.
            </Text>
          ) : (
            <LayoutSelect layouts={all} value={layout} onChange={setLayoutId} />
          )
        }
      </Loaded>
    </ActionDialog>
  );
}

/** The name of the layout that most of its neighbours have. */
async function usualLayout(under: string): Promise<string> {
  const { items } = await send(api.GET('/api/pages', { params: { query: { under } } }));
  const names = items.map(({ layout }) => layout);
  const uses = (name: string): number => names.filter((other) => other === name).length;
  return names.toSorted((a, b) => uses(b) - uses(a))[0] ?? '';
}
