/** Bytes arrive before their push. What the server found them to be goes back sealed, so that nobody can claim another's. */
import { hkdfSync } from 'node:crypto';
import type { Work } from '../../../core/work/work.js';
import { decrypt, encrypt } from '../../../platform/database/encryption.js';
import { Problem } from '../../../platform/http/problem.js';
import { itemKey, type Named } from './content.js';

/** The sweeper may take unused bytes after an hour. */
const LIFETIME_MS = 55 * 60_000;

export async function sealUpload(work: Work, item: Named, received: object): Promise<string> {
  const plain = Buffer.from(JSON.stringify([Date.now() + LIFETIME_MS, received]));
  return encrypt(await keyFor(work), plain, itemKey(item)).toString('base64url');
}

export async function openUpload(work: Work, item: Named, upload: string): Promise<object> {
  const key = await keyFor(work);
  try {
    const plain = decrypt(key, Buffer.from(upload, 'base64url'), itemKey(item));
    const [until, received] = JSON.parse(plain.toString()) as [number, object];
    if (until > Date.now()) return received;
  } catch {
    // It is refused as one that has expired.
  }
  throw Problem.of(
    'invalid-request',
    `The upload of "${item.name}" has expired, or is another file's. Upload it again.`,
  );
}

async function keyFor({ db, site }: Work): Promise<Buffer> {
  const { secret } = await db.installation.findFirstOrThrow();
  return Buffer.from(hkdfSync('sha256', secret, site.id, 'push uploads', 32));
}
