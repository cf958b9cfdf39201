import type { Role, Roles } from '../../app/shell/me';

export const ROLE_WORDS: Record<Role, { name: string; may: string }> = {
  viewer: { name: 'Viewer', may: 'Reads drafts and history, and changes nothing.' },
  editor: { name: 'Editor', may: 'Writes, publishes and schedules pages.' },
  designer: {
    name: 'Designer',
    may: 'Works on pages, layouts and components, and can put scripts on the site.',
  },
  administrator: {
    name: 'Administrator',
    may: 'Designs, and manages settings and webhooks. With the role on every site, also users and sites.',
  },
};

/** A line for each role that someone holds. The one on every site needs no more words when it stands alone. */
export function describeRoles({ role, siteRoles }: Roles, nameOf: (siteKey: string) => string): string[] {
  const single = Object.entries(siteRoles).map(([key, held]) => `${ROLE_WORDS[held].name} on ${nameOf(key)}`);
  if (role === null) return single;
  return [ROLE_WORDS[role].name + (single.length > 0 ? ' on every site' : ''), ...single];
}
