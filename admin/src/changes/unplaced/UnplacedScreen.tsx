import { Button, Checkbox, Group, Stack, Text, Title } from '@mantine/core';
import { IconArchive, IconX } from '@tabler/icons-react';
import { type ReactNode, useState } from 'react';
import { useCan } from '../../app/shell/me';
import { DataTable } from '../../ui/DataTable';
import { Empty } from '../../ui/Empty';
import { ItemLink } from '../../ui/Item';
import { Loaded } from '../../ui/Loaded';
import { Screen } from '../../ui/Screen';
import { ShowMore } from '../../ui/ShowMore';
import { useParam } from '../../ui/use-address';
import { usePortion } from '../../ui/use-portion';
import { count } from '../../ui/words';
import { groupsOf, type UnplacedGroup, useUnplaced } from './groups';
import { ReassignDialog } from './ReassignDialog';

const FIRST_ROWS = 8;

export function UnplacedScreen(): ReactNode {
  const [layout, setLayout] = useParam('layout');
  const list = useUnplaced(layout ?? undefined);
  return (
    <Screen
      title="Unplaced content"
      lead="Content whose placeholder has gone. Visitors do not see it, and it is kept until you give it a new place."
      actions={
        layout !== null && (
          <Button
            variant="default"
            leftSection={<IconX size={16} aria-hidden />}
            onClick={() => setLayout(null)}
          >
            Show all layouts
          </Button>
        )
      }
    >
      <Loaded query={list}>
        {(entries) =>
          entries.length === 0 ? (
            <Empty icon={IconArchive} title="All content has a place">
              If a layout loses a placeholder, or a page changes layout, what no longer fits is listed here.
            </Empty>
          ) : (
            <Stack gap={40}>
              {groupsOf(entries).map((group) => (
                <Pages key={group.key} group={group} partial={list.loadMore !== undefined} />
              ))}
            </Stack>
          )
        }
      </Loaded>
      <ShowMore list={list} />
    </Screen>
  );
}

/** `partial`: the list goes on, so the group may have more pages than these. */
function Pages({ group, partial }: { group: UnplacedGroup; partial: boolean }): ReactNode {
  const { placeholder, layout, formerLayout, entries } = group;
  const mayMove = useCan('editor');
  const [ticked, setTicked] = useState<readonly string[]>([]);
  const shown = usePortion(entries, FIRST_ROWS);
  const [moving, setMoving] = useState(false);
  const chosen = ticked.filter((id) => entries.some(({ page }) => page.id === id));
  const toggle = (id: string): void =>
    setTicked(chosen.includes(id) ? chosen.filter((other) => other !== id) : [...chosen, id]);

  return (
    <section aria-label={`${placeholder} in ${layout}`}>
      <Group justify="space-between" mb="xs">
        <div>
          <Title order={2}>{placeholder}</Title>
          <Text size="sm" c="dimmed">
            On {partial && 'at least '}
            {count(entries.length, 'page')} with the layout{' '}
            <ItemLink item={{ type: 'layout', id: layout }} inline>
              {layout}
            </ItemLink>
            {formerLayout !== layout && `, from the layout ${formerLayout}`}
          </Text>
        </div>
        {mayMove && (
          <Button variant="default" onClick={() => setMoving(true)}>
            {chosen.length === 0 ? 'Move on all pages…' : `Move on ${count(chosen.length, 'page')}…`}
          </Button>
        )}
      </Group>
      <DataTable
        label={`Pages with content from ${placeholder}`}
        columns={['Page', 'Path', 'Content', 'Hidden in']}
      >
        {shown.data.map(({ page, blockCount, live, draft }) => (
          <tr key={page.id}>
            <td width="45%">
              <Group gap="sm" wrap="nowrap">
                {mayMove && (
                  <Checkbox
                    aria-label={`Choose ${page.path}`}
                    checked={chosen.includes(page.id)}
                    onChange={() => toggle(page.id)}
                  />
                )}
                <ItemLink item={{ type: 'page', id: page.id }}>{page.title || page.path}</ItemLink>
              </Group>
            </td>
            <td style={{ overflowWrap: 'anywhere' }}>{page.path}</td>
            <td width={100}>{count(blockCount, 'block')}</td>
            <td width={190}>
              {live ? (draft ? 'The live page and its draft' : 'The live page') : 'The draft'}
            </td>
          </tr>
        ))}
      </DataTable>
      <ShowMore list={shown} />
      {moving && <ReassignDialog group={group} pages={chosen} onClose={() => setMoving(false)} />}
    </section>
  );
}
