import { z } from 'zod';
import { Id, Timestamp } from '../../platform/http/fields.js';
import { listOf } from '../../platform/http/paging.js';
import { Email, Owner } from '../access.fields.js';
import { Password } from '../passwords.js';

export const Credentials = z.strictObject({ email: Email, password: Password }).meta({ id: 'Credentials' });

export const SignInResource = z
  .object({
    id: Id,
    user: Owner,
    current: z.boolean().describe('Whether this call was made with it.'),
    address: z.string().describe('Where it was made from.'),
    userAgent: z.string(),
    createdAt: Timestamp,
    lastUsedAt: Timestamp.describe('To the minute.'),
    idleExpiresAt: Timestamp.describe('When it ends unless it is used again.'),
    expiresAt: Timestamp.describe('When it ends however much it is used.'),
  })
  .meta({ id: 'SignIn' });

export const SignInList = listOf(SignInResource);

export type Credentials = z.infer<typeof Credentials>;
export type SignInResource = z.infer<typeof SignInResource>;
