import { DraftNotices } from '../../../changes/drafts/DraftNotice';
import { Button } from '@mantine/core';
import { IconArrowsSort, IconFileText } from '@tabler/icons-react';
import { type ReactNode, useMemo, useState } from 'react';
import { useCan } from '../../../app/shell/me';
import { AddButton } from '../../../ui/AddButton';
import { Empty } from '../../../ui/Empty';
import { FilterBar, NoMatch, OneOrAll } from '../../../ui/FilterBar';
import { Screen } from '../../../ui/Screen';
import { SearchBox } from '../../../ui/SearchBox';
import { useAddress } from '../../../ui/use-address';
import { DeleteDialog } from '../dialogs/DeleteDialog';
import { DuplicateDialog } from '../dialogs/DuplicateDialog';
import { MoveDialog } from '../dialogs/MoveDialog';
import { NewPageDialog } from '../dialogs/NewPageDialog';
import { OrderDialog } from '../dialogs/OrderDialog';
import { readPage } from '../page-api';
import { BETWEEN_PATHS, pathsAbove } from '../paths';
import type { NodeAction } from './NodeRow';
import { PageTree } from './PageTree';
import type { PageNode } from './rows';

const STATUSES = [
  { value: 'draft', label: 'Draft' },
  { value: 'published', label: 'Live' },
  { value: 'changed', label: 'Live, changed' },
] as const;

export function PagesScreen(): ReactNode {
  const canEdit = useCan('editor');
  const [view, setView] = useAddress();
  const q = view.get('q') ?? undefined;
  const status = STATUSES.find(({ value }) => value === view.get('status'))?.value;
  const open = useMemo(() => new Set(view.get('open')?.split(BETWEEN_PATHS)), [view]);
  const [task, setTask] = useState<{ action: NodeAction; node: PageNode }>();
  const filter = q === undefined && status === undefined ? undefined : { q, status };
  const [newUnder, orderUnder] = [view.get('new'), view.get('order')];

  const setOpen = (paths: Iterable<string>): void =>
    setView({ open: [...paths].join(BETWEEN_PATHS) || null });
  const toggle = (path: string): void =>
    setOpen(open.has(path) ? [...open].filter((other) => other !== path) : [...open, path]);
  const reveal = (path: string): void => setOpen(new Set([...open, ...pathsAbove(path)]));
  const actions = canEdit && (
    <>
      <Button
        variant="default"
        leftSection={<IconArrowsSort size={16} />}
        onClick={() => setView({ order: '/' })}
      >
        Order
      </Button>
      <AddButton onClick={() => setView({ new: '/' })}>New page</AddButton>
    </>
  );

  return (
    <Screen title="Pages" lead="Every page of the site, in the order that menus show them." actions={actions}>
      <DraftNotices type="order" onEdit={({ name = '/' }) => setView({ order: name, draft: '' })} />
      <FilterBar>
        <SearchBox
          label="Search pages"
          placeholder="Search titles and paths"
          value={q ?? null}
          onSearch={(text) => setView({ q: text })}
        />
        <OneOrAll
          label="Status"
          choices={STATUSES}
          value={status}
          onChange={(chosen) => setView({ status: chosen })}
        />
      </FilterBar>
      <PageTree
        filter={filter}
        open={open}
        onToggle={toggle}
        onAction={(action, node) =>
          action === 'new' || action === 'order'
            ? setView({ [action]: node.path })
            : setTask({ action, node })
        }
        empty={
          filter === undefined ? (
            <Empty icon={IconFileText} title="No pages yet">
              A page has a path and a layout, and fills that layout’s placeholders.
            </Empty>
          ) : (
            <NoMatch noun="page" />
          )
        }
      />
      {canEdit && newUnder !== null && (
        <NewPageDialog
          under={newUnder.startsWith('/') ? newUnder : '/'}
          onClose={() => setView({ new: null })}
        />
      )}
      {canEdit && orderUnder !== null && (
        <OrderDialog
          under={orderUnder}
          startsInDraft={view.has('draft')}
          onClose={() => setView({ order: null, draft: null })}
        />
      )}
      {task && <TaskDialog {...task} onMoved={reveal} onClose={() => setTask(undefined)} />}
    </Screen>
  );
}

interface TaskDialogProps {
  action: NodeAction;
  node: PageNode;
  onMoved: (path: string) => void;
  onClose: () => void;
}

function TaskDialog({ action, node: { path, page }, onMoved, onClose }: TaskDialogProps): ReactNode {
  const subject = page && { page, current: () => readPage(page.id), onClose };
  if (subject === null || action === 'move')
    return <MoveDialog from={path} current={subject?.current} onMoved={onMoved} onClose={onClose} />;
  return action === 'delete' ? <DeleteDialog {...subject} /> : <DuplicateDialog {...subject} />;
}
