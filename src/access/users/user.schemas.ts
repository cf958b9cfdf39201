import { z } from 'zod';
import { Id, Timestamp } from '../../platform/http/fields.js';
import { listOf, TextPagedQuery } from '../../platform/http/paging.js';
import { DisplayName, Email, GlobalRole, RoleName, SiteKey, SiteRoles } from '../access.fields.js';
import { IssuedLink } from '../links/link.schemas.js';

const MOST_SITE_ROLES = 500;

const NewSiteRoles = z
  .record(SiteKey, RoleName)
  .refine(
    (roles) => Object.keys(roles).length <= MOST_SITE_ROLES,
    `A user may have roles on ${MOST_SITE_ROLES} single sites`,
  )
  .describe("Roles on single sites, by the site's key. Replaced as a whole.");

export const InviteUser = z
  .strictObject({
    email: Email,
    name: DisplayName.optional().describe('The part of the email before the "@" if absent.'),
    role: GlobalRole.optional(),
    siteRoles: NewSiteRoles.optional(),
  })
  .refine(({ role = null, siteRoles = {} }) => role !== null || Object.keys(siteRoles).length > 0, {
    path: ['role'],
    error: 'Give a role on every site, or on at least one',
  })
  .meta({ id: 'InviteUser', example: { email: 'editor@example.com', name: 'Editor', role: 'editor' } });

export const UpdateUser = z
  .strictObject({
    name: DisplayName,
    role: GlobalRole,
    siteRoles: NewSiteRoles,
    disabled: z.boolean().describe('True ends their sign-ins and links, and suspends their tokens.'),
  })
  .partial()
  .meta({ id: 'UpdateUser', example: { role: 'designer' } });

export const UserQuery = TextPagedQuery.omit({ site: true });

export const UserResource = z
  .object({
    id: Id,
    email: z.string(),
    name: z.string(),
    role: GlobalRole,
    siteRoles: SiteRoles,
    status: z.enum(['invited', 'active', 'disabled']).describe('`invited`: has not chosen a password yet.'),
    disabled: z.boolean(),
    version: z.int(),
    createdAt: Timestamp,
    lastSignInAt: Timestamp.nullable(),
  })
  .meta({ id: 'User' });

export const UserList = listOf(UserResource);
export const Invitation = z.object({ user: UserResource, link: IssuedLink }).meta({ id: 'Invitation' });

export type InviteUser = z.infer<typeof InviteUser>;
export type UpdateUser = z.infer<typeof UpdateUser>;
export type UserQuery = z.infer<typeof UserQuery>;
export type UserResource = z.infer<typeof UserResource>;
export type Invitation = z.infer<typeof Invitation>;
