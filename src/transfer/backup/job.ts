import type { S3Options } from '../../platform/settings/server-options.js';

export type Progress = (doing: string, done?: number, total?: number) => void;
export type Pieces = AsyncIterable<Buffer> | Iterable<Buffer>;

/** What a backup and a restore are both given. */
export interface Job {
  readonly databaseUrl: string;
  readonly s3?: S3Options | undefined;
  readonly signal?: AbortSignal;
  readonly progress: Progress;
  readonly warn: (warning: string) => void;
}

/** Gives a function that passes pieces on, and reports the megabytes of all that it has passed. */
export function meter(
  progress: Progress,
  doing: string,
  totalBytes?: number,
): (pieces: Pieces) => AsyncGenerator<Buffer> {
  let bytes = 0;
  return async function* (pieces) {
    for await (const piece of pieces) {
      bytes += piece.length;
      progress(`${doing}, in MB`, Math.round(bytes / 1e6), totalBytes && Math.round(totalBytes / 1e6));
      yield piece;
    }
  };
}
