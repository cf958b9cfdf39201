import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** Gives `use` a path that only this user can reach. Whatever is there is removed once `use` has finished. */
export async function withTemporaryFile<Result>(use: (path: string) => Promise<Result>): Promise<Result> {
  const folder = await mkdtemp(join(tmpdir(), 'masterpage-upload-'));
  return use(join(folder, 'body')).finally(() => rm(folder, { recursive: true, force: true }));
}
