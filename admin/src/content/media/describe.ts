import type { Media } from './media-api';

/** "812 kB" */
export function sizeText(bytes: number): string {
  if (bytes === 1) return '1 byte';
  const units = ['bytes', 'kB', 'MB', 'GB'];
  const power = Math.min(units.length - 1, Math.floor(Math.log10(Math.max(1, bytes)) / 3));
  return `${(bytes / 1000 ** power).toLocaleString('en', { maximumSignificantDigits: 3 })} ${units[power] ?? ''}`;
}

/** "1200 × 800 · 812 kB" */
export function factsText({ width, height, size }: Pick<Media, 'width' | 'height' | 'size'>): string {
  return (width === null ? '' : `${width} × ${String(height)} · `) + sizeText(size);
}

export const parentOf = (path: string): string => path.slice(0, Math.max(0, path.lastIndexOf('/')));
export const lastNameOf = (path: string): string => path.slice(path.lastIndexOf('/') + 1);
export const pathIn = (folder: string, name: string): string => (folder === '' ? name : `${folder}/${name}`);
