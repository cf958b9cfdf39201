import type { Role } from '../shell/me';

export const ROLE_WORDS: Record<Role, { name: string; may: string }> = {
  viewer: { name: 'Viewer', may: 'Reads drafts and history, and changes nothing.' },
  editor: { name: 'Editor', may: 'Writes, publishes and schedules pages.' },
  designer: {
    name: 'Designer',
    may: 'Works on pages, layouts and components, and can put scripts on the site.',
  },
  administrator: { name: 'Administrator', may: 'Does everything, and manages users.' },
};
