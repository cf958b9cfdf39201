import { Button, Group, Text } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { adminAddress, DEFAULT_SITE_KEY } from '../../app/api/current-site';
import { type Site, sitesQuery } from '../../app/shell/site';
import { AddButton } from '../../ui/AddButton';
import { Aside, DataTable } from '../../ui/DataTable';
import { Loaded } from '../../ui/Loaded';
import { Screen } from '../../ui/Screen';
import { useParam } from '../../ui/use-address';
import { languageName } from './languages';
import { NewSiteDialog } from './NewSiteDialog';

const LINKS = [
  { label: 'Open', path: '/' },
  { label: 'Settings', path: '/settings' },
];

export function SitesScreen(): ReactNode {
  const [creating, setCreating] = useParam('new');
  const sites = useQuery({ ...sitesQuery, staleTime: 0 });
  return (
    <Screen
      title="Sites"
      lead="Each has its own host names, layouts, pages and roles."
      actions={<AddButton onClick={() => setCreating('')}>New site</AddButton>}
    >
      <Loaded query={sites}>
        {(all) => (
          <DataTable label="Sites" columns={['Name', 'Host names', 'Languages', 'Actions']}>
            {all.map((site) => (
              <SiteRow key={site.key} site={site} />
            ))}
          </DataTable>
        )}
      </Loaded>
      {creating !== null && (
        <NewSiteDialog next={creating === 'import' ? '/imports' : '/'} onClose={() => setCreating(null)} />
      )}
    </Screen>
  );
}

function SiteRow({ site: { key, name, hosts, locales } }: { site: Site }): ReactNode {
  return (
    <tr>
      <td>
        <Text size="sm" fw={550}>
          {name}
        </Text>
        <Aside>{key}</Aside>
      </td>
      <td>
        {hosts.join(', ')}
        {key === DEFAULT_SITE_KEY ? (
          <Aside>Any host that no other site has</Aside>
        ) : (
          hosts.length === 0 && <Aside>None, so no visitor reaches it</Aside>
        )}
      </td>
      <td>{locales.map(languageName).join(', ')}</td>
      <td>
        <Group gap="xs" wrap="nowrap">
          {LINKS.map(({ label, path }) => (
            <Button
              key={path}
              component="a"
              href={adminAddress(key, path)}
              variant="default"
              size="xs"
              aria-label={`${label}: ${name}`}
            >
              {label}
            </Button>
          ))}
        </Group>
      </td>
    </tr>
  );
}
