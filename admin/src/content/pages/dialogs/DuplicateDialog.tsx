import { addressOf } from '../../../app/kinds';
import { TextInput } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { useNavigate } from 'react-router';
import { api, send } from '../../../app/api/client';
import { versionOf } from '../../../app/api/versions';
import { ActionDialog } from '../../../ui/ActionDialog';
import { TitleInput } from '../TitleInput';
import type { SubjectProps } from './subject';

export function DuplicateDialog({ page, current, onClose }: SubjectProps): ReactNode {
  const navigate = useNavigate();
  const [title, setTitle] = useState(`${page.title} (copy)`);
  const [typedPath, setTypedPath] = useState<string>();

  // Unless a path is typed, the server finds a free one.
  const duplicate = async (): Promise<void> => {
    const params = versionOf(await current());
    const { id } = await send(
      api.POST('/api/pages/{id}/duplicate', { params, body: { title, path: typedPath } }),
    );
    await navigate(addressOf({ type: 'page', id }));
  };
  return (
    <ActionDialog
      title={`Duplicate ${page.path === '/' ? 'the home page' : page.path}`}
      action="Duplicate"
      leaves
      onSubmit={duplicate}
      onClose={onClose}
    >
      <TitleInput value={title} onChange={setTitle} />
      <TextInput
        label="Path"
        description="The copy starts as a draft. The pages below it are not copied."
        inputWrapperOrder={['label', 'input', 'description']}
        required
        value={typedPath ?? `${page.path === '/' ? '/home' : page.path}-copy`}
        onChange={({ target }) => setTypedPath(target.value)}
      />
    </ActionDialog>
  );
}
