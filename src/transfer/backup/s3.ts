import { isAbsence, S3Store } from '../../content/media/storage/s3-store.js';
import { messageOf, StartupError } from '../../platform/database/startup-error.js';
import type { BlobHead } from './archive.js';
import type { Job } from './job.js';

/** Small objects are held in memory and moved side by side, since most of their time is waiting. */
export const SMALL_OBJECT_BYTES = 2 * 1024 * 1024;
export const OBJECTS_AT_ONCE = 8;

/** Hours of work may be at stake, and no visitor is waiting. */
const PATIENCE = { attempts: 9, firstPauseMs: 200, withinMs: 300_000, silenceMs: 30_000 };

export function bucketOf({ s3, signal }: Job): S3Store | undefined {
  return s3 && new S3Store(s3, { ...PATIENCE, signal });
}

export function failInS3(cause: unknown): never {
  throw new StartupError(`The bucket of MASTERPAGE_S3_URL cannot be used: ${messageOf(cause)}`, { cause });
}

/** An object's bytes, or undefined if there is none. They fail unless they come to the blob's size. */
export async function openObject(
  store: S3Store,
  { id, size }: BlobHead,
): Promise<AsyncIterable<Buffer> | undefined> {
  const pieces: AsyncIterator<Buffer, unknown> = store.read(id, 0, size - 1)[Symbol.asyncIterator]();
  const first = await pieces
    .next()
    .catch((error: unknown) => (isAbsence(error) ? undefined : failInS3(error)));
  if (first === undefined) return undefined;
  return (async function* (): AsyncGenerator<Buffer> {
    try {
      for (let next = first; next.done !== true; next = await pieces.next().catch(failInS3)) yield next.value;
    } finally {
      await pieces.return?.();
    }
  })();
}
