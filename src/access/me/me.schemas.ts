import { z } from 'zod';
import { GlobalRole, SiteRoles } from '../access.fields.js';
import { NewPassword, Password } from '../passwords.js';
import { SignInResource } from '../sign-ins/sign-in.schemas.js';
import { TokenResource } from '../tokens/token.schemas.js';
import { UserResource } from '../users/user.schemas.js';

export const Me = z
  .object({
    label: z.string().describe('How history and the audit log name you.'),
    role: GlobalRole,
    siteRoles: SiteRoles,
    user: UserResource.nullable(),
    signIn: SignInResource.nullable(),
    token: TokenResource.nullable(),
  })
  .meta({ id: 'Me' });

export const ChangePassword = z
  .strictObject({ currentPassword: Password, password: NewPassword })
  .meta({ id: 'ChangePassword' });

export type Me = z.infer<typeof Me>;
export type ChangePassword = z.infer<typeof ChangePassword>;
