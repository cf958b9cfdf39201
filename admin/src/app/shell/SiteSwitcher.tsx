import { Menu, Text, Tooltip } from '@mantine/core';
import { IconCheck, IconSelector } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { adminAddress, SITE_KEY } from '../api/current-site';
import { useSites } from './site';
import classes from './Shell.module.css';

/** `path` is the screen to open on the other site. Its items are plain links, since a tab keeps to one site. */
export function SiteSwitcher({ path, narrow }: { path: string; narrow: boolean }): ReactNode {
  const sites = useSites();
  if (sites.every(({ key }) => key === SITE_KEY)) return null;
  const name = sites.find(({ key }) => key === SITE_KEY)?.name ?? 'Choose a site';
  return (
    <Menu position="bottom-start" width={280}>
      <Tooltip label={name} position="right" disabled={!narrow}>
        <Menu.Target>
          <button type="button" className={classes.switcher} aria-label={`${name}: switch site`}>
            <span className={classes.siteMark} data-initial={Array.from(name)[0]} />
            <Text span size="sm" fw={550} flex={1} truncate className={classes.words}>
              {name}
            </Text>
            <IconSelector size={16} className={classes.words} aria-hidden />
          </button>
        </Menu.Target>
      </Tooltip>
      <Menu.Dropdown mah="70vh" style={{ overflowY: 'auto' }}>
        {sites.map((site) => (
          <Menu.Item
            key={site.key}
            component="a"
            href={adminAddress(site.key, path)}
            aria-current={site.key === SITE_KEY}
            rightSection={site.key === SITE_KEY && <IconCheck size={16} aria-hidden />}
          >
            <Text size="sm" w={215} truncate>
              {site.name}
            </Text>
            <Text size="xs" opacity={0.8} w={215} truncate>
              {site.hosts[0] ?? site.key}
            </Text>
          </Menu.Item>
        ))}
      </Menu.Dropdown>
    </Menu>
  );
}
