import { OpenedNotice } from '../../../changes/drafts/DraftNotice';
import { notifySaved, useOpened } from '../../../changes/drafts/use-opened';
import { HistoryButton, ItemHistory } from '../../../changes/history/HistoryDrawer';
import { draftQuery } from '../../../changes/history/revisions';
import { closestCenter, DndContext, type DragEndEvent, PointerSensor, useSensor } from '@dnd-kit/core';
import { arrayMove, SortableContext, useSortable, verticalListSortingStrategy } from '@dnd-kit/sortable';
import { CSS } from '@dnd-kit/utilities';
import { Group, ScrollArea, Text } from '@mantine/core';
import { IconArrowDown, IconArrowUp, IconGripVertical } from '@tabler/icons-react';
import { useQuery } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { api, problemOf, type Schemas, send } from '../../../app/api/client';
import { ActionDialog } from '../../../ui/ActionDialog';
import { Loaded } from '../../../ui/Loaded';
import { RowButton } from '../../../ui/RowButton';
import type { PageSummary } from '../page-api';

/** As many as a menu shows. */
const MOST_ROWS = 500;

export function OrderDialog({
  under,
  startsInDraft,
  onClose,
}: {
  under: string;
  startsInDraft: boolean;
  onClose: () => void;
}): ReactNode {
  const level = useQuery({
    queryKey: ['order', under],
    queryFn: () => send(api.GET('/api/pages/tree', { params: { query: { under, limit: MOST_ROWS } } })),
    gcTime: 0,
  });
  // Pages that were never put in order have no item.
  const order = useOpened<Schemas['PageOrder']>({ type: 'order', id: under }, startsInDraft);
  const opened = order.data;
  const isDraft = opened?.isDraft === true;
  const [showsHistory, setShowsHistory] = useState(false);
  const [moved, setMoved] = useState<{ pages: PageSummary[]; key: string | undefined }>();
  const ordered = moved?.key === opened?.key ? moved?.pages : undefined;
  const setOrdered = (all: PageSummary[]): void => setMoved({ pages: all, key: opened?.key });
  const live = level.data?.items.flatMap(({ page, path }) => (path === '/' ? [] : (page ?? []))) ?? [];
  const drafted = isDraft ? opened.latest.resource.pages : [];
  const pages = ordered ?? [
    ...drafted.flatMap((id) => live.find((page) => page.id === id) ?? []),
    ...live.filter(({ id }) => !drafted.includes(id)),
  ];
  const ids = pages.map(({ id }) => id);
  const sensor = useSensor(PointerSensor, { activationConstraint: { distance: 4 } });

  const move = (from: number, to: number): (() => void) | undefined =>
    to < 0 || to >= pages.length ? undefined : () => setOrdered(arrayMove(pages, from, to));
  const drop = ({ active, over }: DragEndEvent): void =>
    move(ids.indexOf(String(active.id)), ids.indexOf(String(over?.id)))?.();
  const save = async (isAsked: boolean): Promise<void> => {
    const asDraft = isAsked || isDraft;
    await send(
      api.POST('/api/pages/order', { params: { query: draftQuery(asDraft) }, body: { under, pages: ids } }),
    );
    notifySaved(asDraft, 'Saved the order.');
  };
  if (showsHistory && opened !== undefined)
    return (
      <ItemHistory item={opened.item} onRestored={opened.reopen} onClose={() => setShowsHistory(false)} />
    );
  return (
    <ActionDialog
      title={under === '/' ? 'Order the top-level pages' : `Order the pages below ${under}`}
      action={isDraft ? 'Save the draft' : 'Save the order'}
      mayBeDraft={opened?.mayStartDraft ?? true}
      size={560}
      disabled={ordered === undefined}
      holdsWork={ordered !== undefined}
      onSubmit={save}
      onClose={onClose}
    >
      {opened && <OpenedNotice opened={opened} />}
      <Group justify="space-between" wrap="nowrap">
        <Text size="sm" c="dimmed">
          {level.data !== undefined && pages.length < 2
            ? 'It takes two pages to have an order.'
            : `Drag them, or use the arrows.${isDraft ? '' : ' Visitors see a saved order at once.'}`}
        </Text>
        {opened && <HistoryButton size="xs" onClick={() => setShowsHistory(true)} />}
      </Group>
      <Loaded
        query={
          opened === undefined && problemOf(order.error).status !== 404
            ? { ...order, data: undefined }
            : level
        }
      >
        {() => (
          <DndContext sensors={[sensor]} collisionDetection={closestCenter} onDragEnd={drop}>
            <SortableContext items={ids} strategy={verticalListSortingStrategy}>
              <ScrollArea.Autosize mah="55vh" scrollbars="y" role="list" aria-label="Pages in order">
                {pages.map((page, index) => (
                  <Row
                    key={page.id}
                    page={page}
                    onUp={move(index, index - 1)}
                    onDown={move(index, index + 1)}
                  />
                ))}
              </ScrollArea.Autosize>
            </SortableContext>
          </DndContext>
        )}
      </Loaded>
    </ActionDialog>
  );
}

interface RowProps {
  page: PageSummary;
  onUp: (() => void) | undefined;
  onDown: (() => void) | undefined;
}

function Row({ page: { id, title, path }, onUp, onDown }: RowProps): ReactNode {
  const { setNodeRef, listeners, transform, transition } = useSortable({ id });
  const style = {
    transform: CSS.Translate.toString(transform),
    transition,
    borderBottom: '1px solid var(--line)',
  };
  return (
    <Group
      ref={setNodeRef}
      role="listitem"
      gap={4}
      py={4}
      wrap="nowrap"
      bg="var(--mantine-color-body)"
      style={style}
    >
      <Group
        gap="xs"
        flex={1}
        miw={0}
        wrap="nowrap"
        style={{ cursor: 'grab', touchAction: 'none' }}
        {...listeners}
      >
        <IconGripVertical size={16} color="var(--mantine-color-dimmed)" aria-hidden />
        <Text size="sm" truncate>
          {title}{' '}
          <Text span size="xs" c="dimmed">
            {path}
          </Text>
        </Text>
      </Group>
      <RowButton label={`Move ${path} up`} icon={IconArrowUp} onClick={onUp} />
      <RowButton label={`Move ${path} down`} icon={IconArrowDown} onClick={onDown} />
    </Group>
  );
}
