import type { ItemRef } from '../../app/kinds';
import { DraftNotices } from '../../changes/drafts/DraftNotice';
import { ItemHistory } from '../../changes/history/HistoryDrawer';
import { readItem } from '../../changes/history/revisions';
import { notifyFailure } from '../../ui/notify';
import { DraftPill } from '../../ui/Pill';
import { Button, Group, Text } from '@mantine/core';
import { IconPalette } from '@tabler/icons-react';
import { useQuery } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { api, sendAll } from '../../app/api/client';
import { AddButton } from '../../ui/AddButton';
import { Aside, DataTable } from '../../ui/DataTable';
import { Empty } from '../../ui/Empty';
import { Loaded } from '../../ui/Loaded';
import { Screen } from '../../ui/Screen';
import { useParam } from '../../ui/use-address';
import { DeleteThemeDialog, type Theme, ThemeDialog } from './theme-dialogs';

const VERBS = ['Edit', 'History', 'Delete'] as const;

interface Task {
  readonly verb: (typeof VERBS)[number] | 'Edit the draft';
  readonly theme: Theme;
}

export function ThemesScreen(): ReactNode {
  const [creating, setCreating] = useParam('new');
  const [task, setTask] = useState<Task>();
  const close = (): void => setTask(undefined);
  const query = useQuery({
    queryKey: ['themes'],
    queryFn: () => sendAll((paging) => api.GET('/api/themes', { params: { query: paging } })),
  });
  const editDraft = (draft: ItemRef): Promise<void> =>
    readItem<Theme>(draft, true).then(
      ({ resource }) => setTask({ verb: 'Edit the draft', theme: resource }),
      notifyFailure,
    );
  return (
    <Screen
      title="Themes"
      lead="Named sets of stylesheets that a page can choose. A change is live at once, unless you save it as a draft."
      actions={<AddButton onClick={() => setCreating('')}>New theme</AddButton>}
    >
      <DraftNotices type="theme" onEdit={editDraft} />
      <Loaded query={query}>{(themes) => <ThemeTable themes={themes} onTask={setTask} />}</Loaded>
      {creating !== null && <ThemeDialog onClose={() => setCreating(null)} />}
      {task?.verb.startsWith('Edit') === true && (
        <ThemeDialog
          theme={task.theme}
          isDraft={task.verb !== 'Edit' || task.theme.status === 'draft'}
          onClose={close}
        />
      )}
      {task?.verb === 'History' && (
        <ItemHistory item={{ type: 'theme', id: task.theme.id, name: task.theme.name }} onClose={close} />
      )}
      {task?.verb === 'Delete' && <DeleteThemeDialog theme={task.theme} onClose={close} />}
    </Screen>
  );
}

function ThemeTable({
  themes,
  onTask,
}: {
  themes: readonly Theme[];
  onTask: (task: Task) => void;
}): ReactNode {
  if (themes.length === 0) {
    return (
      <Empty icon={IconPalette} title="No themes yet">
        A theme gives some pages another look in the same layout, by adding its stylesheets to their head.
      </Empty>
    );
  }
  return (
    <DataTable label="Themes" columns={['Name', 'Stylesheets', 'Actions']}>
      {themes.map((theme) => (
        <tr key={theme.id}>
          <td>
            <Text size="sm" fw={550} miw={120}>
              {theme.name}
              <DraftPill status={theme.status} />{' '}
            </Text>
          </td>
          <td>
            {theme.stylesheets.length === 0 && <Aside>None</Aside>}
            {theme.stylesheets.map((url, index) => (
              <Text key={index} size="xs" ff="monospace" style={{ overflowWrap: 'anywhere' }}>
                {url}
              </Text>
            ))}
          </td>
          <td>
            <Group gap="xs" wrap="nowrap">
              {VERBS.map((verb) => (
                <Button
                  key={verb}
                  variant="default"
                  size="xs"
                  aria-label={`${verb}${verb === 'History' ? ' of' : ''} ${theme.name}`}
                  onClick={() => onTask({ verb, theme })}
                >
                  {verb}
                </Button>
              ))}
            </Group>
          </td>
        </tr>
      ))}
    </DataTable>
  );
}
