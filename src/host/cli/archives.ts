/** What `backup` and `restore` say alike. */
import type { Summary } from '../../transfer/backup/archive.js';
import { counted, type Terminal } from './terminal.js';

export const STANDARD_STREAM = '-';

function sizeInWords(bytes: number): string {
  const [unit, each] = bytes < 1e6 ? ['kB', 1e3] : ['MB', 1e6];
  return `${(bytes / each).toLocaleString('en', { maximumFractionDigits: 1 })} ${unit}`;
}

export function describeContents({ rows, mediaFiles, bytes }: Summary): string {
  return `${counted(rows, 'row')} and ${counted(mediaFiles, 'media file')}, ${sizeInWords(bytes)}`;
}

export function warnOfMissingMedia(terminal: Terminal, { missingMedia }: Summary): void {
  if (missingMedia > 0)
    terminal.warn(`The archive lacks ${counted(missingMedia, 'media file')} that the backup could not find.`);
}
