import { ActionIcon, Anchor, Button, Menu, Text, Title, Tooltip } from '@mantine/core';
import {
  IconArrowMoveRight,
  IconBraces,
  IconCopy,
  IconExternalLink,
  IconEyeOff,
  IconHistory,
  IconLayout,
  IconLink,
  IconTimeline,
  IconTrash,
} from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { withSite } from '../../../app/api/client';
import { useCan } from '../../../app/shell/me';
import { useLiveAddress } from '../../../app/shell/site';
import { SaveState } from '../../../editors/drafts/SaveState';
import { MoreActions } from '../../../ui/MoreActions';
import { Pill, StatusPill } from '../../../ui/Pill';
import { treeAt } from '../paths';
import type { Overlay } from './Overlays';
import type { PageDraft } from './use-page-draft';
import frame from '../../../design/studio/studio.module.css';
import classes from './editor.module.css';

const VIEWS = [
  ['link', 'Preview link', IconLink],
  ['history', 'History', IconHistory],
] as const;
const INSPECTIONS = [
  ['users', 'Used by', IconLink],
  ['trace', 'Lifecycle trace', IconTimeline],
] as const;
const EDITS = [
  ['layout', 'Switch layout', IconLayout],
  ['move', 'Move', IconArrowMoveRight],
  ['duplicate', 'Duplicate', IconCopy],
  ['unpublish', 'Unpublish', IconEyeOff],
  ['delete', 'Delete', IconTrash],
] as const;
const ICON_BUTTON = { variant: 'subtle', color: 'gray', size: 30 };

export function EditorBar({
  draft,
  onOpen,
}: {
  draft: PageDraft;
  onOpen: (overlay: Overlay) => void;
}): ReactNode {
  const liveAddress = useLiveAddress(draft.resource.publishedPath ?? '/');
  const canEdit = useCan('editor');
  const { path, status, publishedPath } = draft.resource;
  const edits = canEdit ? EDITS.filter(([overlay]) => overlay !== 'unpublish' || status !== 'draft') : [];
  return (
    <header className={frame.header}>
      <Anchor component={Link} to={treeAt(path)} size="sm" c="dimmed" className={frame.back}>
        Pages
      </Anchor>
      <Title order={1} className={frame.title}>
        {draft.fields.title || 'Untitled'}
      </Title>
      <Text size="xs" c="dimmed" truncate className={classes.path}>
        {path}
      </Text>
      <StatusPill status={status} scheduled={draft.resource.scheduled} />
      <span className={frame.spacer} />
      {canEdit ? <SaveState state={draft.state} /> : <Pill tone="plain">Read only</Pill>}
      <div className={classes.tools}>
        {publishedPath !== null && (
          <Tooltip label="Open the live page">
            <ActionIcon
              {...ICON_BUTTON}
              component="a"
              href={liveAddress}
              target="_blank"
              aria-label="Open the live page"
            >
              <IconExternalLink size={18} stroke={1.75} aria-hidden />
            </ActionIcon>
          </Tooltip>
        )}
        {VIEWS.map(([overlay, name, Picture]) => (
          <Tooltip key={overlay} label={name}>
            <ActionIcon {...ICON_BUTTON} aria-label={name} onClick={() => onOpen(overlay)}>
              <Picture size={18} stroke={1.75} aria-hidden />
            </ActionIcon>
          </Tooltip>
        ))}
        <MoreActions>
          {[...INSPECTIONS, ...edits].map(([overlay, name, Picture]) => (
            <Menu.Item
              key={overlay}
              c={overlay === 'delete' ? 'var(--bad)' : undefined}
              leftSection={<Picture size={15} />}
              onClick={() => onOpen(overlay)}
            >
              {name}
            </Menu.Item>
          ))}
          {publishedPath !== null && (
            <Menu.Item
              component="a"
              href={withSite(`/api/public/page?path=${encodeURIComponent(publishedPath)}`)}
              target="_blank"
              leftSection={<IconBraces size={15} />}
            >
              Open the live page as JSON
            </Menu.Item>
          )}
        </MoreActions>
      </div>
      {canEdit && (
        <Button
          size="xs"
          disabled={status === 'published' && draft.state === 'saved'}
          onClick={() => onOpen('publish')}
        >
          Publish…
        </Button>
      )}
    </header>
  );
}
