import { Progress, Text } from '@mantine/core';
import { IconX } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { RowButton } from '../../ui/RowButton';
import type { Upload } from './use-uploads';
import classes from './media.module.css';

export function UploadList({ uploads }: { uploads: readonly Upload[] }): ReactNode {
  if (uploads.length === 0) return null;
  return (
    <ul className={classes.uploads} aria-label="Uploads">
      {uploads.map(({ key, name, share, failure, dismiss }) => (
        <li key={key}>
          <Text size="sm" fw={550} truncate>
            {name}
          </Text>
          {failure === undefined ? (
            <Progress
              value={Math.round(share * 100)}
              animated={share === 1}
              aria-label={`Uploading ${name}`}
            />
          ) : (
            <Text size="sm" c="var(--bad)" role="alert">
              {failure}
            </Text>
          )}
          <RowButton
            label={`${failure === undefined ? 'Cancel' : 'Dismiss'} ${name}`}
            icon={IconX}
            onClick={dismiss}
          />
        </li>
      ))}
    </ul>
  );
}
