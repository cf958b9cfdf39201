import { Menu, Text, useMantineColorScheme } from '@mantine/core';
import { IconApi, IconCheck, IconLogout, IconSelector, IconUserCircle } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { roleOn, useMe } from './me';
import { SCHEMES } from './schemes';
import { signOut } from './sign-out';
import classes from './Shell.module.css';

export function AccountMenu(): ReactNode {
  const me = useMe();
  const { label, user } = me;
  const role = roleOn(me) ?? 'no role';
  const { colorScheme, setColorScheme } = useMantineColorScheme();
  return (
    <Menu position="top-start" width={240}>
      <Menu.Target>
        <button type="button" className={classes.account} aria-label={`${label} ${role}: account menu`}>
          <span className={classes.avatar} data-initial={Array.from(label)[0]} />
          <span className={classes.words}>
            <Text span display="block" size="sm" fw={550} lh={1.25} truncate>
              {label}
            </Text>{' '}
            <Text span display="block" size="xs" c="dimmed" tt="capitalize">
              {role}
            </Text>
          </span>
          <IconSelector size={16} className={classes.words} aria-hidden />
        </button>
      </Menu.Target>
      <Menu.Dropdown>
        <Menu.Item component={Link} to="/account" leftSection={<IconUserCircle size={16} aria-hidden />}>
          Your account
          <Text size="xs" opacity={0.8} w={180} truncate>
            {user?.email}
          </Text>
        </Menu.Item>
        <Menu.Item
          component="a"
          href="/api/docs"
          target="_blank"
          leftSection={<IconApi size={16} aria-hidden />}
        >
          API reference
        </Menu.Item>
        <Menu.Divider />
        <Menu.Label>Appearance</Menu.Label>
        {SCHEMES.map((scheme) => (
          <Menu.Item
            key={scheme.value}
            aria-current={scheme.value === colorScheme}
            leftSection={<scheme.icon size={16} aria-hidden />}
            rightSection={scheme.value === colorScheme && <IconCheck size={16} aria-hidden />}
            onClick={() => setColorScheme(scheme.value)}
          >
            {scheme.label}
          </Menu.Item>
        ))}
        <Menu.Divider />
        <Menu.Item leftSection={<IconLogout size={16} aria-hidden />} onClick={() => void signOut()}>
          Sign out
        </Menu.Item>
      </Menu.Dropdown>
    </Menu>
  );
}
