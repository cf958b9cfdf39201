import { addressOf, kindOf } from '../kinds';
import { useMantineColorScheme } from '@mantine/core';
import { useDebouncedValue } from '@mantine/hooks';
import {
  type Icon,
  IconLogout,
  IconPackageImport,
  IconPlus,
  IconUserCircle,
  IconUserPlus,
} from '@tabler/icons-react';
import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { useNavigate } from 'react-router';
import { api, send } from '../api/client';
import { assetsQuery, componentsQuery, layoutsQuery } from '../api/queries';
import { hasRole, meets, useMe } from '../shell/me';
import { SCHEMES } from '../shell/schemes';
import { type Section, SECTION_GROUPS } from '../shell/sections';
import { signOut } from '../shell/sign-out';

export interface Command {
  readonly key: string;
  readonly group: string;
  readonly label: string;
  readonly hint?: string;
  readonly icon: Icon;
  readonly run: () => unknown;
}

const MOST_OF_A_KIND = 6;

const PLACES: readonly Section[] = [
  ...SECTION_GROUPS.flatMap(({ sections }) => sections),
  { label: 'Your account', path: '/account', icon: IconUserCircle, role: 'viewer' },
];
const CREATIONS: readonly Section[] = [
  { label: 'New page', path: '/pages?new', icon: IconPlus, role: 'editor' },
  { label: 'New form', path: '/forms?new', icon: IconPlus, role: 'editor' },
  { label: 'New menu', path: '/menus?new', icon: IconPlus, role: 'editor' },
  { label: 'New layout', path: '/layouts?new', icon: IconPlus, role: 'designer' },
  { label: 'New component', path: '/components?new', icon: IconPlus, role: 'designer' },
  { label: 'New asset', path: '/assets?new', icon: IconPlus, role: 'designer' },
  { label: 'New theme', path: '/themes?new', icon: IconPlus, role: 'designer' },
  {
    label: 'Import a Web Forms or HTML site',
    path: '/imports?new',
    icon: IconPackageImport,
    role: 'designer',
  },
  { label: 'New release', path: '/releases/new', icon: IconPlus, role: 'editor' },
  { label: 'New API token', path: '/tokens?new', icon: IconPlus, role: 'viewer' },
  { label: 'New webhook', path: '/webhooks?new', icon: IconPlus, role: 'administrator' },
  { label: 'Invite someone', path: '/users?new', icon: IconUserPlus, role: 'administrator', everySite: true },
  { label: 'New site', path: '/sites?new', icon: IconPlus, role: 'administrator', everySite: true },
];

/** What matches the search, among what this role may do. Pages come last, since they come late. */
export function useCommands(search: string): { commands: Command[]; isSearching: boolean; error: unknown } {
  const me = useMe();
  const navigate = useNavigate();
  const { setColorScheme } = useMantineColorScheme();
  const text = search.trim();
  const [q] = useDebouncedValue(text, 120);
  const enabled = hasRole(me, 'designer');
  const layouts = useQuery({ ...layoutsQuery, enabled });
  const components = useQuery({ ...componentsQuery, enabled });
  const assets = useQuery({ ...assetsQuery, enabled });
  const pages = useQuery({
    queryKey: ['palette', q],
    queryFn: ({ signal }) => send(api.GET('/api/pages', { params: { query: { q, limit: 10 } }, signal })),
    enabled: q !== '',
    placeholderData: keepPreviousData,
  });

  const words = text.toLowerCase().split(/\s+/);
  const matches = ({ label, hint = '' }: Command): boolean =>
    words.every((word) => `${label} ${hint}`.toLowerCase().includes(word));
  const links = (group: string, sections: readonly Section[]): Command[] =>
    sections
      .filter((section) => meets(me, section))
      .map(({ label, path, icon }) => ({ key: path, group, label, icon, run: () => navigate(path) }));
  const item = (
    group: string,
    type: 'page' | 'layout' | 'component' | 'asset',
    id: string,
    label: string,
  ): Command => ({
    key: id,
    group,
    label,
    icon: kindOf(type).icon,
    run: () => navigate(addressOf({ type, id })),
  });
  const named = (
    group: string,
    type: 'layout' | 'component' | 'asset',
    all: { id: string; name: string }[] = [],
  ): Command[] =>
    (enabled ? all : [])
      .map(({ id, name }) => item(group, type, id, name))
      .filter(matches)
      .slice(0, MOST_OF_A_KIND);

  const fixed = [
    ...links('Go to', PLACES),
    ...links('Actions', CREATIONS),
    ...SCHEMES.map(({ value, label, icon }) => ({
      key: value,
      group: 'Actions',
      label: `${label} appearance`,
      icon,
      run: () => setColorScheme(value),
    })),
    { key: 'sign-out', group: 'Actions', label: 'Sign out', icon: IconLogout, run: signOut },
  ].filter(matches);
  if (text === '') return { commands: fixed, isSearching: false, error: null };

  const isSearching = q !== text || pages.isFetching;
  const found = (pages.data?.items ?? [])
    .map(({ id, title, path }) => ({ ...item('Pages', 'page', id, title || path), hint: path }))
    .filter((page) => !isSearching || matches(page));
  return {
    commands: [
      ...fixed,
      ...named('Layouts', 'layout', layouts.data),
      ...named('Components', 'component', components.data),
      ...named('Assets', 'asset', assets.data),
      ...found,
    ],
    isSearching,
    error: pages.error ?? layouts.error ?? components.error ?? assets.error,
  };
}
