import { addressOf } from '../../app/kinds';
import { getBOMEncoding } from '@exodus/bytes/encoding-browser.js';
import { FileInput } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { useNavigate } from 'react-router';
import { api, send } from '../../app/api/client';
import { ActionDialog } from '../../ui/ActionDialog';
import { NameInput } from '../../ui/NameInput';

export function NewAssetDialog({ onClose }: { onClose: () => void }): ReactNode {
  const [name, setName] = useState('');
  const [file, setFile] = useState<File | null>(null);
  const navigate = useNavigate();
  async function create(): Promise<void> {
    const body = { name: name.trim(), source: file === null ? '' : await textOf(file) };
    const { id } = await send(api.POST('/api/assets', { body }));
    await navigate(addressOf({ type: 'asset', id }), { replace: true });
  }
  return (
    <ActionDialog title="New asset" action="Create" leaves onSubmit={create} onClose={onClose}>
      <NameInput
        value={name}
        onChange={setName}
        description="Such as site.css, css/print.css or app.js. The ending says what it is."
      />
      <FileInput
        label="Start from a file"
        description="Without one, it starts empty."
        placeholder="Choose a file…"
        accept=".css,.js,.mjs"
        clearable
        clearButtonProps={{ 'aria-label': 'Start empty' }}
        value={file}
        onChange={(chosen) => {
          if (name === '' || name === file?.name) setName(chosen?.name ?? '');
          setFile(chosen);
        }}
      />
    </ActionDialog>
  );
}

/** `File.text` would replace what it cannot read, and say nothing. */
async function textOf(file: File): Promise<string> {
  const bytes = await file.arrayBuffer();
  try {
    return new TextDecoder(getBOMEncoding(bytes) ?? 'utf-8', { fatal: true }).decode(bytes);
  } catch (error) {
    throw new Error(`${file.name} is not text in UTF-8. Save it in that encoding first.`, { cause: error });
  }
}
