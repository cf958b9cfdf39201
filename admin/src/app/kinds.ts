/** The one table of the kinds of item. A kind that it lacks still shows in releases, the trash and the audit log. */
import {
  type Icon,
  IconArrowForwardUp,
  IconArrowsSort,
  IconBox,
  IconComponents,
  IconFileCode,
  IconFiles,
  IconFileText,
  IconFolder,
  IconForms,
  IconLanguage,
  IconLayout,
  IconListTree,
  IconPalette,
  IconPhoto,
  IconRocket,
  IconSettings,
} from '@tabler/icons-react';
import { fieldLines } from '../content/forms/form-draft';
import { sizeText } from '../content/media/describe';
import { menuLines } from '../content/menus/menu-rows';
import { languageName } from '../content/sites/languages';
import { capitalised, count } from '../ui/words';
import type { Role } from './shell/me';

export interface ItemRef {
  readonly type: string;
  readonly id: string;
  /** A kind that has no screen for each item is looked up by this in its list. */
  readonly name?: string;
}

/** How a field reads in a comparison. `text` is never given null. */
interface Reading {
  readonly label?: string;
  readonly text?: (value: never) => string;
}

export interface Kind {
  readonly noun: string;
  readonly icon: Icon;
  /** Below /api. */
  readonly route: string;
  readonly editedBy: Role;
  /** A save or a restore is live at once, unless a draft is asked for. */
  readonly isLiveOnSave?: boolean;
  /** Its address in the admin. */
  readonly screen?: (item: ItemRef) => string;
  /** Null leaves out a field that follows from the others. One that is absent is shown as it is. */
  readonly fields?: Partial<Record<string, Reading | null>>;
}

const ownScreen = ({ type, id }: ItemRef): string => `/${type}s/${encodeURIComponent(id)}`;
const inList = ({ type, name = '' }: ItemRef): string => `/${type}s?q=${encodeURIComponent(name)}`;
const lines = (values: readonly string[]): string => values.join('\n');

const TEMPLATE = {
  editedBy: 'designer',
  screen: ownScreen,
  fields: { placeholders: null, sourceGenerated: null },
} as const;
const DATA = { editedBy: 'editor', isLiveOnSave: true } as const;
const SIZE = { text: sizeText };
const FINGERPRINT = {
  label: 'Contents',
  text: (hash: string) => `The file with the fingerprint ${hash.slice(0, 8)}`,
};

export const KINDS: Readonly<Record<string, Kind>> = {
  page: { noun: 'page', icon: IconFileText, route: 'pages', editedBy: 'editor', screen: ownScreen },
  layout: { ...TEMPLATE, noun: 'layout', icon: IconLayout, route: 'layouts' },
  component: { ...TEMPLATE, noun: 'component', icon: IconComponents, route: 'components' },
  asset: { ...TEMPLATE, noun: 'asset', icon: IconFileCode, route: 'assets' },
  menu: {
    ...DATA,
    noun: 'menu',
    icon: IconListTree,
    route: 'menus',
    screen: ownScreen,
    fields: { items: { text: menuLines } },
  },
  form: {
    ...DATA,
    noun: 'form',
    icon: IconForms,
    route: 'forms',
    screen: ownScreen,
    fields: {
      fields: { text: fieldLines },
      submitLabel: { label: 'Button text' },
      successMessage: { label: 'Thank-you message' },
      successPage: { label: 'Thank-you page' },
      recipients: { label: 'Mailed to', text: lines },
      retentionDays: { label: 'Submissions are kept for', text: (days: number) => count(days, 'day') },
      rateLimit: { label: 'Rate limit' },
    },
  },
  order: {
    ...DATA,
    noun: 'page order',
    icon: IconArrowsSort,
    route: 'page-orders',
    screen: ({ name = '/' }) => `/pages?order=${encodeURIComponent(name)}`,
    fields: {
      pages: null,
      under: { label: 'Below' },
      paths: { label: 'Order', text: (paths: string[]) => lines(paths) || 'By path' },
    },
  },
  redirect: {
    ...DATA,
    noun: 'redirect',
    icon: IconArrowForwardUp,
    route: 'redirects',
    screen: inList,
    fields: { page: null, state: null, automatic: null, inPlace: { label: 'The page answers in place' } },
  },
  string: {
    ...DATA,
    noun: 'string',
    icon: IconLanguage,
    route: 'strings',
    screen({ name = '' }) {
      const [, q = '', locale = ''] = /^(.*) \((.+)\)$/s.exec(name) ?? [];
      return `/strings?${new URLSearchParams({ q, locale }).toString()}`;
    },
    fields: { text: { label: 'Translation' } },
  },
  media: {
    ...DATA,
    noun: 'media file',
    icon: IconPhoto,
    route: 'media',
    screen: ({ id }) => `/media?file=${id}`,
    fields: {
      size: SIZE,
      fingerprint: FINGERPRINT,
      hasOriginal: null,
      alt: { label: 'Alt text' },
      folder: { text: (path: string) => path || 'Library' },
      focalPoint: {
        label: 'Focal point',
        text: ({ x, y }: { x: number; y: number }) =>
          `${Math.round(x)}% from the left, ${Math.round(y)}% from the top`,
      },
    },
  },
  folder: {
    ...DATA,
    noun: 'media folder',
    icon: IconFolder,
    route: 'media-folders',
    screen: ({ name = '' }) => `/media?folder=${encodeURIComponent(name)}`,
  },
  file: {
    ...DATA,
    noun: 'file',
    icon: IconFiles,
    route: 'files',
    editedBy: 'designer',
    screen: inList,
    fields: {
      size: SIZE,
      hash: FINGERPRINT,
      asset: { label: 'Served from', text: () => 'A stylesheet among the assets' },
    },
  },
  theme: {
    ...DATA,
    noun: 'theme',
    icon: IconPalette,
    route: 'themes',
    editedBy: 'designer',
    screen: () => '/themes',
    fields: { stylesheets: { text: lines } },
  },
  settings: {
    ...DATA,
    noun: 'site settings',
    icon: IconSettings,
    route: 'site-settings',
    editedBy: 'administrator',
    screen: () => '/settings',
    fields: {
      timeZone: { label: 'Time zone' },
      robots: { label: 'Rules for robots.txt' },
      settings: { label: 'Values for templates' },
      locales: { label: 'Languages', text: (locales: string[]) => lines(locales.map(languageName)) },
      defaultLocale: { label: 'Default language', text: languageName },
      fallbacks: {
        text: (all: Record<string, string>) =>
          lines(Object.entries(all).map((pair) => pair.map(languageName).join(' falls back to '))),
      },
    },
  },
};

/** No item, but it is listed and linked like one. */
const RELEASE: Kind = {
  noun: 'release',
  icon: IconRocket,
  route: 'releases',
  editedBy: 'editor',
  screen: ownScreen,
};

export function kindOf(type: string): Kind {
  if (type === 'release') return RELEASE;
  return KINDS[type] ?? { ...DATA, noun: type, icon: IconBox, route: `${type}s` };
}

/** The admin's address of an item or a release. */
export function addressOf(item: ItemRef): string {
  return kindOf(item.type).screen?.(item) ?? '/';
}

/** The API's address of one item. The routes below it are alike for all kinds, so they take a menu's types. */
export function routeOf(type: string): '/api/menus/{name}' {
  return `/api/${kindOf(type).route}/{name}` as '/api/menus/{name}';
}

/** "2 menus", and "site settings", of which a site has one. */
export function countOf(number: number, type: string): string {
  const { noun } = kindOf(type);
  return noun.endsWith('s') ? noun : count(number, noun);
}

/** "Page orders" */
export function pluralOf(type: string): string {
  return capitalised(kindOf(type).noun.replace(/s?$/, 's'));
}
