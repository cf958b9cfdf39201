import { FileInput, List, NativeSelect, Text } from '@mantine/core';
import { skipToken, useQuery } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { api, problemOf, type Schemas, send } from '../../app/api/client';
import { ActionDialog } from '../../ui/ActionDialog';
import { FILE_ENCODINGS } from '../../ui/encodings';
import { notifyDone } from '../../ui/notify';
import { ProblemAlert } from '../../ui/ProblemAlert';
import { count } from '../../ui/words';

function upload(file: File, encoding: string, dryRun: boolean): Promise<Schemas['RedirectsImported']> {
  const query = { dryRun: String(dryRun), encoding: encoding || undefined };
  const headers = { 'Content-Type': 'text/csv' };
  return send(
    api.POST('/api/redirects/import', { params: { query }, headers, body: '', bodySerializer: () => file }),
  );
}

/** Checks the file as soon as it is chosen, and says what importing it would do. */
export function ImportDialog({ onClose }: { onClose: () => void }): ReactNode {
  const [file, setFile] = useState<File | null>(null);
  const [encoding, setEncoding] = useState('');
  const check = useQuery({
    queryKey: ['redirect-import', file?.name, file?.lastModified, file?.size, encoding],
    queryFn: file === null ? skipToken : () => upload(file, encoding, true),
    staleTime: 'static',
    gcTime: 0,
  });
  const problem = check.error === null ? undefined : problemOf(check.error);
  const lines = problem?.lines as { line: number; message: string }[] | undefined;
  const run = async (): Promise<void> => {
    if (file === null) return;
    const { created, changed } = await upload(file, encoding, false);
    notifyDone(`Imported ${count(created + changed, 'redirect')}.`);
  };
  return (
    <ActionDialog
      title="Import redirects"
      action="Import"
      size={600}
      disabled={!check.isSuccess}
      onSubmit={run}
      onClose={onClose}
    >
      <FileInput
        label="CSV file"
        description="One row for each: the old address, the new one, and if you like 301 or 302."
        placeholder="Choose a file…"
        accept=".csv,.tsv,.txt,text/csv"
        value={file}
        onChange={setFile}
      />
      {(problem?.field === 'encoding' || encoding !== '') && (
        <NativeSelect
          label="Saved as"
          data={[{ value: '', label: 'Unicode' }, ...FILE_ENCODINGS]}
          value={encoding}
          onChange={({ target }) => setEncoding(target.value)}
        />
      )}
      {lines === undefined ? (
        <ProblemAlert problem={problem} />
      ) : (
        <div role="alert">
          <Text size="sm" c="var(--bad)">
            Put these lines right, and choose the file again.
          </Text>
          <List size="sm" mt={4} style={{ overflowWrap: 'anywhere' }}>
            {lines.map(({ line, message }) => (
              <List.Item key={line}>
                Line {line}: {message}
              </List.Item>
            ))}
          </List>
        </div>
      )}
      <Text size="sm" role="status">
        {check.isFetching && 'Checking…'}
        {check.isSuccess &&
          `${count(check.data.created, 'new redirect')}, ${check.data.changed} changed, ${check.data.unchanged} unchanged.`}
      </Text>
    </ActionDialog>
  );
}
