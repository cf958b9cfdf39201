import {
  findContents,
  type Fingerprint,
  fingerprintOf,
  parseFilePath,
} from '../../../content/files/file-intake.js';
import { withoutPlace } from '../../../content/media/place/without-place.js';
import { gather, inMemory, PIECE_BYTES } from '../../../content/media/storage/byte-store.js';
import type { PagePath } from '../../../core/site/paths.js';
import type { WorkSettings } from '../../../core/work/work.js';
import { Problem } from '../../../platform/http/problem.js';
import { inParallel } from '../../../platform/threads/in-parallel.js';
import type { PlannedFile } from '../conversion/static-files.js';
import { count, type Job } from '../job.js';
import { addressOf, isInside, UnreadableFile } from '../reading/source-folder.js';

const AT_ONCE = 4;

export interface StoredFiles {
  readonly files: readonly (PlannedFile & Fingerprint & { readonly address: PagePath })[];
  /** By hash, of the bytes that the site did not have. */
  readonly blobIds: ReadonlyMap<string, string>;
}

/** Stores the bytes of new files, before any transaction is open. Nothing refers to them until the import is saved. */
export async function storeFiles(
  job: Job,
  planned: readonly PlannedFile[],
  server: Pick<WorkSettings, 'adminPath' | 'application'>,
  codePage: string,
): Promise<StoredFiles> {
  let done = 0;
  const found = await inParallel(planned, AT_ONCE, async (one) => {
    job.progress('reading', done++, planned.length);
    const { path } = one.file;
    try {
      const address = parseFilePath(server, addressOf(path));
      return [{ address, ...one, ...(await fingerprintOf(path, one.file, codePage)) }];
    } catch (error) {
      if (error instanceof UnreadableFile) job.report.error('unreadable-file', { file: path }, error.message);
      else if (error instanceof Problem)
        job.report.warn(
          error.code,
          { file: path },
          `It is not served. ${error.message} ${adviceOn(error, path, server.adminPath)}`,
        );
      else throw error;
      count(job, 'file', 'skipped');
      return [];
    }
  });
  const files = found.flat();

  const plain = files.filter(({ asset }) => asset === undefined);
  const known = await job.workspace.read(job.call, (work) =>
    findContents(
      work,
      plain.map(({ hash }) => hash),
    ),
  );
  const fresh = new Map(plain.filter(({ hash }) => !known.has(hash)).map(({ hash, file }) => [hash, file]));
  const refusals = new Map<string, Problem>();
  const blobIds = new Map<string, string>();
  await inParallel(fresh, AT_ONCE, async ([hash, file]) => {
    job.progress('storing', blobIds.size, fresh.size);
    // It is read once for its type and once for its bytes, and each read unpacks it.
    const isSmall = file.size > 0 && file.size <= PIECE_BYTES;
    await withoutPlace(isSmall ? inMemory(await gather(file.pieces(), file.size)) : file, async (bytes) => {
      if (job.options.dryRun !== true) blobIds.set(hash, (await job.blobs.add(bytes)).blobId);
    }).catch((error: unknown) => {
      if (!(error instanceof Problem) || error.code !== 'invalid-recording') throw error;
      refusals.set(hash, error);
    });
  });
  for (const { hash, file } of plain) {
    const refusal = refusals.get(hash);
    if (refusal === undefined) continue;
    job.report.warn(refusal.code, { file: file.path }, `It is not served. ${refusal.message}`);
    count(job, 'file', 'skipped');
  }
  return { files: files.filter(({ hash }) => !refusals.has(hash)), blobIds };
}

export function adviceOn({ code }: Problem, file: string, adminPath: string): string {
  if (code !== 'reserved-path') return 'Rename it.';
  return isInside(file, adminPath.slice(1))
    ? 'Rename its folder, or move the admin with MASTERPAGE_ADMIN_PATH.'
    : 'Rename its folder.';
}
