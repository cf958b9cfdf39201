import { Menu } from '@mantine/core';
import { IconCopy, IconEyeOff, IconLink, IconPencil, IconTrash } from '@tabler/icons-react';
import { type ReactNode, useState } from 'react';
import type { Tagged } from '../../app/api/client';
import { MoreActions } from '../../ui/MoreActions';
import { notifyFailure } from '../../ui/notify';
import {
  DeleteDialog,
  DuplicateDialog,
  RenameDialog,
  TemplateUsers,
  UnpublishDialog,
} from './TemplateDialogs';
import { readTemplate, type TemplateId, type TemplateResource } from './templates';

const ACTIONS = [
  { label: 'Used by', icon: IconLink, Dialog: TemplateUsers },
  { label: 'Rename or describe', icon: IconPencil, Dialog: RenameDialog },
  { label: 'Duplicate', icon: IconCopy, Dialog: DuplicateDialog },
  { label: 'Unpublish', icon: IconEyeOff, Dialog: UnpublishDialog },
  { label: 'Delete', icon: IconTrash, Dialog: DeleteDialog },
];

type Action = (typeof ACTIONS)[number];

interface TemplateMenuProps {
  template: TemplateId & Pick<TemplateResource, 'name' | 'status'>;
  /** Gives the version that a dialog acts on. An open editor saves here; a list reads it anew. */
  read?: () => Promise<Tagged<TemplateResource>>;
  /** More items, above the usual ones. */
  children?: ReactNode;
}

export function TemplateMenu({
  template,
  read = () => readTemplate(template),
  children,
}: TemplateMenuProps): ReactNode {
  const [opened, setOpened] = useState<Action & { latest: Tagged<TemplateResource> }>();
  const open = (action: Action): void =>
    void read().then((latest) => setOpened({ ...action, latest }), notifyFailure);
  return (
    <>
      <MoreActions label={`Actions for ${template.name}`}>
        {children}
        {ACTIONS.filter(({ Dialog }) => Dialog !== UnpublishDialog || template.status !== 'draft').map(
          (one) => (
            <Menu.Item
              key={one.label}
              c={one.Dialog === DeleteDialog ? 'var(--bad)' : undefined}
              leftSection={<one.icon size={16} aria-hidden />}
              onClick={() => open(one)}
            >
              {one.label}
            </Menu.Item>
          ),
        )}
      </MoreActions>
      {opened !== undefined && (
        <opened.Dialog
          type={template.type}
          template={opened.latest}
          onOutdated={() => open(opened)}
          onClose={() => setOpened(undefined)}
        />
      )}
    </>
  );
}
