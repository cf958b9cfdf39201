import { codeOf, messageOf, StartupError } from '../database/startup-error.js';
import type { S3Store } from '../media/storage/s3-store.js';
import type { BlobHead } from './archive.js';

/** Small objects are held in memory and moved side by side, since most of their time is waiting. */
export const SMALL_OBJECT_BYTES = 2 * 1024 * 1024;
export const OBJECTS_AT_ONCE = 8;

/** To a key that may not list the bucket, S3 does not admit that an object is missing. */
const ABSENT = ['NoSuchKey', 'AccessDenied'];

export function s3Failure(error: unknown): StartupError {
  return new StartupError(`The bucket of MASTERPAGE_S3_URL cannot be used: ${messageOf(error)}`, {
    cause: error,
  });
}

/** An object's bytes, or undefined if there is none. They fail unless they come to the blob's size. */
export async function openObject(
  store: S3Store,
  { id, size }: BlobHead,
): Promise<AsyncIterable<Buffer> | undefined> {
  const pieces: AsyncIterator<Buffer, unknown> = store.read(id, 0, size - 1)[Symbol.asyncIterator]();
  let next: IteratorResult<Buffer, unknown>;
  try {
    next = await pieces.next();
  } catch (error) {
    if (ABSENT.includes(codeOf(error) ?? '')) return undefined;
    throw s3Failure(error);
  }
  return (async function* (): AsyncGenerator<Buffer> {
    try {
      let left = size;
      for (; next.done !== true; next = await pieces.next()) {
        left -= next.value.length;
        yield next.value;
      }
      if (left !== 0) throw new Error(`The object ${id} is shorter than ${size} bytes.`);
    } catch (error) {
      throw s3Failure(error);
    } finally {
      await pieces.return?.();
    }
  })();
}
