import { z } from 'zod';
import { Timestamp } from '../../platform/http/fields.js';
import { DisplayName, Email, Owner } from '../access.fields.js';
import { NewPassword } from '../passwords.js';

const LinkKind = z.enum(['setup', 'invite', 'reset']);

export const LinkToken = z
  .strictObject({ token: z.string().trim().max(200).describe('What follows the "#" in the link.') })
  .meta({ id: 'LinkToken' });

export const AcceptLink = LinkToken.extend({
  password: NewPassword,
  name: DisplayName.optional().describe("Replaces the user's name."),
}).meta({ id: 'AcceptLink' });

export const CompleteSetup = LinkToken.extend({
  email: Email,
  name: DisplayName,
  password: NewPassword,
}).meta({
  id: 'CompleteSetup',
});

export const IssuedLink = z
  .object({
    kind: LinkKind,
    url: z.string().describe('Works once, and is shown only now.'),
    expiresAt: Timestamp,
  })
  .meta({ id: 'IssuedLink' });

export const LinkResource = z
  .object({
    kind: LinkKind,
    user: Owner.nullable().describe('Null for a set-up link.'),
    expiresAt: Timestamp,
  })
  .meta({ id: 'Link' });

export const SetupState = z
  .object({ needed: z.boolean().describe('True while no administrator can sign in.') })
  .meta({ id: 'SetupState' });

export type AcceptLink = z.infer<typeof AcceptLink>;
export type CompleteSetup = z.infer<typeof CompleteSetup>;
export type IssuedLink = z.infer<typeof IssuedLink>;
export type LinkResource = z.infer<typeof LinkResource>;
