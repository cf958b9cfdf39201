import { createHmac, timingSafeEqual } from 'node:crypto';
import type { ItemType } from '../catalog/catalog.js';
import type { Db } from '../database/database.js';

/** What a preview link shows. It names items, not revisions, so it follows their drafts as they change. */
export interface PreviewGrant {
  readonly site: string;
  /** The host it was made on. It opens there and on its site's own hosts, and never under another site's name. */
  readonly host: string;
  readonly page: string;
  readonly drafts: 'all' | readonly (readonly [ItemType, string])[];
  readonly release?: string | undefined;
  readonly inspect?: boolean | undefined;
  /** Milliseconds since the epoch. */
  readonly expires: number;
}

export async function signGrant(db: Db, grant: PreviewGrant): Promise<string> {
  const payload = Buffer.from(JSON.stringify(grant)).toString('base64url');
  return `${payload}.${await signatureOf(db, payload)}`;
}

/** Undefined unless this installation signed it. The caller checks the expiry. */
export async function readGrant(db: Db, token: string): Promise<PreviewGrant | undefined> {
  const [, payload, signature] = /^([\w-]+)\.([\w-]{43})$/.exec(token) ?? [];
  if (payload === undefined || signature === undefined) return undefined;
  if (!timingSafeEqual(Buffer.from(signature), Buffer.from(await signatureOf(db, payload)))) return undefined;
  return JSON.parse(Buffer.from(payload, 'base64url').toString()) as PreviewGrant;
}

async function signatureOf(db: Db, payload: string): Promise<string> {
  const { secret } = await db.installation.findFirstOrThrow({ select: { secret: true } });
  return createHmac('sha256', secret).update(`preview.${payload}`).digest('base64url');
}
