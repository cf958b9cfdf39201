import { Button, Group, Text } from '@mantine/core';
import { IconPalette } from '@tabler/icons-react';
import { useQuery } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { api, sendTagged } from '../../app/api/client';
import { SITE_KEY } from '../../app/api/current-site';
import { AddButton } from '../../ui/AddButton';
import { Aside, DataTable } from '../../ui/DataTable';
import { Empty } from '../../ui/Empty';
import { Loaded } from '../../ui/Loaded';
import { Screen } from '../../ui/Screen';
import { useParam } from '../../ui/use-address';
import { DeleteThemeDialog, ThemeDialog } from './theme-dialogs';

export function ThemesScreen(): ReactNode {
  const [creating, setCreating] = useParam('new');
  const [task, setTask] = useState<{ verb: 'Edit' | 'Delete'; name: string }>();
  const close = (): void => setTask(undefined);
  const query = useQuery({
    queryKey: ['site', 'tagged'],
    queryFn: () => sendTagged(api.GET('/api/sites/{key}', { params: { path: { key: SITE_KEY } } })),
    // A dialog saves against the version that it opened on, so that someone else's change is noticed.
    refetchOnWindowFocus: task === undefined,
  });
  return (
    <Screen
      title="Themes"
      lead="Named sets of stylesheets that a page can choose in its settings. A change here is live at once."
      actions={<AddButton onClick={() => setCreating('')}>New theme</AddButton>}
    >
      <Loaded query={query}>
        {(site) => (
          <>
            <ThemeTable themes={site.resource.themes} onTask={(verb, name) => setTask({ verb, name })} />
            {creating !== null && <ThemeDialog site={site} onClose={() => setCreating(null)} />}
            {task?.verb === 'Edit' && <ThemeDialog site={site} name={task.name} onClose={close} />}
            {task?.verb === 'Delete' && <DeleteThemeDialog site={site} name={task.name} onClose={close} />}
          </>
        )}
      </Loaded>
    </Screen>
  );
}

function ThemeTable(props: {
  themes: Record<string, string[]>;
  onTask: (verb: 'Edit' | 'Delete', name: string) => void;
}): ReactNode {
  const themes = Object.entries(props.themes).sort(([a], [b]) => a.localeCompare(b));
  if (themes.length === 0) {
    return (
      <Empty icon={IconPalette} title="No themes yet">
        A theme gives some pages another look in the same layout, by adding its stylesheets to their head.
      </Empty>
    );
  }
  return (
    <DataTable label="Themes" columns={['Name', 'Stylesheets', 'Actions']}>
      {themes.map(([name, urls]) => (
        <tr key={name}>
          <td>
            <Text size="sm" fw={550} miw={120}>
              {name}
            </Text>
          </td>
          <td>
            {urls.length === 0 && <Aside>None</Aside>}
            {urls.map((url, index) => (
              <Text key={index} size="xs" ff="monospace" style={{ overflowWrap: 'anywhere' }}>
                {url}
              </Text>
            ))}
          </td>
          <td>
            <Group gap="xs" wrap="nowrap">
              {(['Edit', 'Delete'] as const).map((verb) => (
                <Button
                  key={verb}
                  variant="default"
                  size="xs"
                  aria-label={`${verb} ${name}`}
                  onClick={() => props.onTask(verb, name)}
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
