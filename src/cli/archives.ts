/** What `backup` and `restore` say alike. */
import type { Summary } from '../backup/archive.js';
import { counted, type Terminal } from './terminal.js';

export const STANDARD_STREAM = '-';

function megabytes(bytes: number): string {
  return `${(bytes / 1e6).toLocaleString('en', { minimumFractionDigits: 1, maximumFractionDigits: 1 })} MB`;
}

export function describeContents({ rows, mediaFiles, bytes }: Summary): string {
  return `${counted(rows, 'row')} and ${counted(mediaFiles, 'media file')}, ${megabytes(bytes)}`;
}

export function warnOfMissingMedia(terminal: Terminal, { missingMedia }: Summary): void {
  if (missingMedia > 0)
    terminal.warn(`The archive lacks ${counted(missingMedia, 'media file')} that the backup could not find.`);
}
