import {
  type Icon,
  IconArchive,
  IconArrowForwardUp,
  IconComponents,
  IconFileCode,
  IconFiles,
  IconFileText,
  IconForms,
  IconHome,
  IconKey,
  IconLanguage,
  IconLayout,
  IconLink,
  IconListDetails,
  IconListTree,
  IconPackageImport,
  IconPalette,
  IconPhoto,
  IconRocket,
  IconSearch,
  IconSettings,
  IconStack2,
  IconTrash,
  IconUsers,
  IconWebhook,
} from '@tabler/icons-react';
import type { Role } from './me';

export interface Section {
  readonly label: string;
  readonly path: string;
  readonly icon: Icon;
  /** The least role that is shown it. */
  readonly role: Role;
  /** The role must be held on every site. */
  readonly everySite?: boolean;
}

export const SECTION_GROUPS: readonly { label: string; sections: readonly Section[] }[] = [
  {
    label: 'Content',
    sections: [
      { label: 'Overview', path: '/', icon: IconHome, role: 'viewer' },
      { label: 'Pages', path: '/pages', icon: IconFileText, role: 'viewer' },
      { label: 'Media', path: '/media', icon: IconPhoto, role: 'viewer' },
      { label: 'Forms', path: '/forms', icon: IconForms, role: 'editor' },
      { label: 'Menus', path: '/menus', icon: IconListTree, role: 'viewer' },
      { label: 'Redirects', path: '/redirects', icon: IconArrowForwardUp, role: 'viewer' },
      { label: 'Strings', path: '/strings', icon: IconLanguage, role: 'viewer' },
      { label: 'Site search', path: '/search', icon: IconSearch, role: 'viewer' },
      { label: 'Unplaced', path: '/unplaced', icon: IconArchive, role: 'viewer' },
      { label: 'Releases', path: '/releases', icon: IconRocket, role: 'viewer' },
      { label: 'Preview links', path: '/previews', icon: IconLink, role: 'viewer' },
      { label: 'Trash', path: '/trash', icon: IconTrash, role: 'editor' },
    ],
  },
  {
    label: 'Design',
    sections: [
      { label: 'Layouts', path: '/layouts', icon: IconLayout, role: 'designer' },
      { label: 'Components', path: '/components', icon: IconComponents, role: 'designer' },
      { label: 'Assets', path: '/assets', icon: IconFileCode, role: 'designer' },
      { label: 'Files', path: '/files', icon: IconFiles, role: 'designer' },
      { label: 'Themes', path: '/themes', icon: IconPalette, role: 'designer' },
      { label: 'Import', path: '/imports', icon: IconPackageImport, role: 'designer' },
    ],
  },
  {
    label: 'Administration',
    sections: [
      { label: 'Site settings', path: '/settings', icon: IconSettings, role: 'administrator' },
      { label: 'Sites', path: '/sites', icon: IconStack2, role: 'administrator', everySite: true },
      { label: 'Users', path: '/users', icon: IconUsers, role: 'administrator', everySite: true },
      { label: 'API tokens', path: '/tokens', icon: IconKey, role: 'viewer' },
      { label: 'Webhooks', path: '/webhooks', icon: IconWebhook, role: 'administrator' },
      { label: 'Audit log', path: '/audit', icon: IconListDetails, role: 'viewer' },
    ],
  },
];

/** The section that an address of the admin lies in. */
export function sectionAt(pathname: string): Section | undefined {
  const first = `/${pathname.split('/')[1]?.toLowerCase() ?? ''}`;
  return SECTION_GROUPS.flatMap(({ sections }) => sections).find(({ path }) => path === first);
}
