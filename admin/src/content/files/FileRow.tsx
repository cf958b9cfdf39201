import { FileButton, Menu } from '@mantine/core';
import { type ReactNode, useRef } from 'react';
import { withSite } from '../../app/api/client';
import { useLiveAddress } from '../../app/shell/site';
import { Aside } from '../../ui/DataTable';
import { ItemLink } from '../../ui/Item';
import { MoreActions } from '../../ui/MoreActions';
import { Pill } from '../../ui/Pill';
import { When } from '../../ui/When';
import { sizeText } from '../media/describe';
import type { SiteFile } from './file-calls';
import type { Change } from './file-dialogs';

interface FileRowProps {
  file: SiteFile;
  onChange: (change: Change) => void;
  onReplace: (content: File) => void;
  onShowUsers: () => void;
  onShowHistory: () => void;
}

export function FileRow({ file, onChange, onReplace, onShowUsers, onShowHistory }: FileRowProps): ReactNode {
  const { id, path, type, size, asset, published, updatedAt } = file;
  const address = useLiveAddress(path);
  const resetInput = useRef<() => void>(null);
  const replace = (content: File | null): void => {
    if (content !== null) onReplace(content);
    resetInput.current?.();
  };
  return (
    <tr>
      <td>
        {path}
        <Aside>
          {asset === null ? (
            `${type.replace(/;.*/, '')} · ${sizeText(size ?? 0)}`
          ) : (
            <ItemLink item={{ type: 'asset', id: asset }} inline>
              Edit the stylesheet
            </ItemLink>
          )}{' '}
          · <When time={updatedAt} />
        </Aside>
      </td>
      <td width={140}>
        <Pill tone={published ? 'good' : 'plain'}>{published ? 'Live' : 'Unpublished'}</Pill>
      </td>
      <td>
        <FileButton resetRef={resetInput} onChange={replace}>
          {(chooser) => (
            <MoreActions label={`Actions for ${path}`}>
              {published && (
                <Menu.Item component="a" href={address} target="_blank" rel="noreferrer">
                  Open
                </Menu.Item>
              )}
              {asset === null && (
                <>
                  <Menu.Item component="a" href={withSite(`/api/files/${id}/content`)} download>
                    Download
                  </Menu.Item>
                  <Menu.Item {...chooser}>Replace…</Menu.Item>
                </>
              )}
              <Menu.Item onClick={onShowHistory}>History</Menu.Item>
              <Menu.Item onClick={onShowUsers}>Used by</Menu.Item>
              <Menu.Item onClick={() => onChange(published ? 'unpublish' : 'publish')}>
                {published ? 'Unpublish' : 'Publish'}
              </Menu.Item>
              <Menu.Item c="var(--bad)" onClick={() => onChange('delete')}>
                Delete
              </Menu.Item>
            </MoreActions>
          )}
        </FileButton>
      </td>
    </tr>
  );
}
