import { z } from 'zod';
import { Id, Timestamp } from '../../platform/http/fields.js';
import { listOf } from '../../platform/http/paging.js';
import { DisplayName, Moment, Owner, RoleName, SiteKey } from '../access.fields.js';
import { fromNow, LIFETIMES } from '../lifetimes.js';

const Expiry = Moment.transform((text) => new Date(text))
  .refine((time) => time > new Date(), 'Give a time in the future')
  .refine((time) => time <= fromNow(LIFETIMES.longestToken), 'A token may last five years at most');

export const CreateToken = z
  .strictObject({
    name: DisplayName.describe('What it is for.'),
    role: RoleName.describe('At most your own.'),
    site: SiteKey.nullish().describe('The key of the only site it may work on. All of yours if absent.'),
    expiresAt: Expiry.optional().describe('In 90 days if absent; in five years at most.'),
  })
  .meta({ id: 'CreateToken', example: { name: 'Deploy layouts', role: 'designer' } });

export const TokenResource = z
  .object({
    id: Id,
    name: z.string(),
    role: RoleName.describe('The role it was made with.'),
    site: z.string().nullable().describe('The key of the site it is limited to.'),
    effectiveRole: RoleName.nullable().describe(
      "The most it may do now; on each site, never above its creator's role there. Null if it has expired or is suspended, or its creator is disabled or has no role.",
    ),
    suspension: z
      .enum(['password', 'restore'])
      .nullable()
      .describe(
        "Why it is refused until it is resumed: its creator's password changed, or a backup was restored.",
      ),
    user: Owner.nullable().describe('Its creator. Null if it was made with MASTERPAGE_ADMIN_TOKEN.'),
    createdAt: Timestamp,
    lastUsedAt: Timestamp.nullable().describe('To the minute.'),
    expiresAt: Timestamp,
  })
  .meta({ id: 'Token' });

export const NewToken = TokenResource.extend({
  secret: z.string().describe('Send it as "Authorization: Bearer". It is shown only now.'),
}).meta({ id: 'NewToken' });

export const TokenList = listOf(TokenResource);

export type CreateToken = z.infer<typeof CreateToken>;
export type TokenResource = z.infer<typeof TokenResource>;
export type NewToken = z.infer<typeof NewToken>;
