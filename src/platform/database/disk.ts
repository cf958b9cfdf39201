import { statfsSync } from 'node:fs';

/** Postgres stops if it cannot add a file of 16 MiB to its write-ahead log. */
const LEAST_FREE_BYTES = 20_000_000;

/** Whether the disk that holds the folder is as good as full. False if that cannot be told. */
export function isDiskFull(folder: string): boolean {
  try {
    const { bavail, bsize, blocks, files, ffree } = statfsSync(folder);
    // Some file systems count no blocks, or no files.
    return (blocks > 0 && bavail * bsize < LEAST_FREE_BYTES) || (files > 0 && ffree === 0);
  } catch {
    return false;
  }
}
