import { UsedByDialog } from '../../../ui/UsedBy';
import type { ReactNode } from 'react';
import { useNavigate } from 'react-router';
import { useCan } from '../../../app/shell/me';
import { HistoryDrawer } from '../../../changes/history/HistoryDrawer';
import { ScheduledWork } from '../../../changes/releases/ScheduledWork';
import { TraceDrawer } from '../../../editors/trace/TraceDrawer';
import { DeleteDialog } from '../dialogs/DeleteDialog';
import { DuplicateDialog } from '../dialogs/DuplicateDialog';
import { MoveDialog } from '../dialogs/MoveDialog';
import { treeAt } from '../paths';
import { PreviewLinkDialog } from './PreviewLinkDialog';
import { PublishPageDialog } from './PublishPageDialog';
import { SwitchLayoutDialog } from './SwitchLayoutDialog';
import type { PageDraft } from './use-page-draft';

export type Overlay =
  | 'history'
  | 'trace'
  | 'users'
  | 'link'
  | 'publish'
  | 'unpublish'
  | 'layout'
  | 'move'
  | 'duplicate'
  | 'delete';

interface OverlaysProps {
  draft: PageDraft;
  opened: string | null;
  onClose: () => void;
}

/** The editor's drawers and dialogs. */
export function Overlays({ draft, opened, onClose }: OverlaysProps): ReactNode {
  const navigate = useNavigate();
  const { resource: page, current } = draft;
  const edit = useCan('editor') ? opened : null;
  const subject = { page, current, onClose };
  return (
    <>
      <HistoryDrawer type="page" id={page.id} draft={draft} opened={opened === 'history'} onClose={onClose} />
      <TraceDrawer pageId={page.id} opened={opened === 'trace'} onClose={onClose} />
      {opened === 'users' && (
        <UsedByDialog item={{ type: 'page', id: page.id }} name={page.path} onClose={onClose} />
      )}
      {opened === 'link' && <PreviewLinkDialog page={page} onClose={onClose} />}
      {edit === 'publish' && (
        <ScheduledWork type="page" item={page} current={draft.current} onClose={onClose}>
          {(intent) => <PublishPageDialog draft={draft} action={edit} intent={intent} onClose={onClose} />}
        </ScheduledWork>
      )}
      {edit === 'unpublish' && <PublishPageDialog draft={draft} action={edit} onClose={onClose} />}
      {edit === 'layout' && <SwitchLayoutDialog draft={draft} onClose={onClose} />}
      {edit === 'move' && (
        <MoveDialog from={page.path} current={current} onMoved={draft.reload} onClose={onClose} />
      )}
      {edit === 'duplicate' && <DuplicateDialog {...subject} />}
      {edit === 'delete' && <DeleteDialog {...subject} onDeleted={() => navigate(treeAt(page.path))} />}
    </>
  );
}
