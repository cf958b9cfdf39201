import { z } from 'zod';
import { ROLES } from '../platform/http/actor.js';
import { Id } from '../platform/http/fields.js';
import { TextPagedQuery } from '../platform/http/paging.js';

const isOneLine = (text: string): boolean => !/[\p{Cc}\p{Zl}\p{Zp}]/u.test(text);

export const RoleName = z.enum(ROLES).describe('Each role may do all that the ones before it may.');

export const SiteKey = z.string().min(1).max(100).toLowerCase();

export const GlobalRole = RoleName.nullable().describe('The role on every site. Null for none.');

export const SiteRoles = z
  .record(z.string(), RoleName)
  .describe("Roles on single sites, by the site's key. The higher of this and `role` holds.");

export const Email = z
  .string()
  .trim()
  .max(254, { abort: true })
  .normalize('NFC')
  .refine((text) => /^[^\s@\p{C}]+@[^\s@\p{C}]+$/u.test(text), 'Give an address such as "editor@example.com"')
  .meta({ format: 'email', description: 'Letter case is kept but never compared.' });

export const DisplayName = z
  .string()
  .trim()
  .max(100, { abort: true })
  .normalize('NFC')
  .min(1, 'Give a name')
  .refine(isOneLine, 'A name is one line, without control characters');

export const Moment = z.iso
  .datetime({
    offset: true,
    error: 'Give a time with its zone, such as "2030-01-31T09:00:00Z"',
  })
  .refine((text) => !text.startsWith('0'), 'Give a time after the year 999');

/** The query of a list of things that users own. */
export const OwnedQuery = TextPagedQuery.omit({ site: true }).extend({
  user: Id.optional().describe("Only this user's."),
});

export const Owner = z.object({ id: Id, email: z.string(), name: z.string() }).meta({ id: 'Owner' });

export type OwnedQuery = z.infer<typeof OwnedQuery>;
export type Owner = z.infer<typeof Owner>;

/** Sorts the newest first, for `pageInMemory`. */
export function newestFirst({ createdAt, id }: { createdAt: Date; id: string }): string {
  return `${Number.MAX_SAFE_INTEGER - createdAt.getTime()}.${id}`;
}
