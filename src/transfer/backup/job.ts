import type { S3Options } from '../../platform/settings/server-options.js';

/** What a backup and a restore are both given. */
export interface Job {
  readonly databaseUrl: string;
  readonly s3?: S3Options | undefined;
  readonly signal?: AbortSignal;
  readonly progress: (doing: string, done?: number, total?: number) => void;
  readonly warn: (warning: string) => void;
}
