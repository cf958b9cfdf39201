import { writeFile } from 'node:fs/promises';
import { Problem } from '../../../platform/http/problem.js';
import { withTemporaryFile } from '../../../platform/http/uploads.js';
import { JobThread } from '../../../platform/threads/job-thread.js';
import { detectType, HEAD_BYTES } from '../content/detect-type.js';
import { type Bytes, gather, onDisk } from '../storage/byte-store.js';
import type { PlaceJob, PlaceResult } from './place.worker.js';

const RECORDINGS = /^(?:audio|video)\/|^application\/(?:ogg|mxf|vnd\.ms-asf|vnd\.rn-realmedia)/;
/** Recordings whose type is not told from their first bytes. */
const UNTYPED = /^(?:caff\0|(?:RF64|BW64).{4}WAVE|\.RMF\0|\0.{3}(?:skip|pnot))/s;

const thread = new JobThread<PlaceJob, PlaceResult>('content/media/place/place.worker.js');

/**
 * Gives `use` the bytes without the place where they were made, or refuses them. The content decides whether they are
 * a photo or a recording; any other file is passed on as it is.
 */
export function withoutPlace<Result>(given: Bytes, use: (bytes: Bytes) => Promise<Result>): Promise<Result> {
  return withCleanedCopy(given, (bytes, { obstacle }) => {
    if (obstacle === undefined) return use(bytes);
    throw Problem.of(
      'invalid-recording',
      `The file may say where it was made, and that cannot be taken out, since ${obstacle}. ` +
        'Export it again as MP4, WebM or MP3.',
    );
  });
}

/** As far as they can be cleaned. The copy is on disk, so memory does not grow with it, and lasts until `use` has finished. */
export async function withCleanedCopy<Result>(
  given: Bytes,
  use: (bytes: Bytes, outcome: PlaceResult) => Promise<Result>,
): Promise<Result> {
  const kind = await kindOf(given);
  if (kind === undefined) return use(given, { isChanged: false });
  return withTemporaryFile(async (path) => {
    await writeFile(path, given.pieces());
    return use(onDisk(path, given.size), await thread.run({ path, kind }));
  });
}

async function kindOf(given: Bytes): Promise<PlaceJob['kind'] | undefined> {
  if (given.size === 0) return undefined;
  const head = await gather(given.pieces(), Math.min(given.size, HEAD_BYTES));
  const type = await detectType(head);
  if (RECORDINGS.test(type) || UNTYPED.test(head.toString('latin1', 0, 12))) return 'recording';
  return type.startsWith('image/') ? 'photo' : undefined;
}
