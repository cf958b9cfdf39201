/** A path for a title, in the title's own script: "Ål & Øl" under "/mat" is "/mat/ål-øl". */
export function suggestPath(parent: string, title: string): string {
  const words = title
    .normalize('NFC')
    .toLowerCase()
    .replace(/['’]/g, '')
    .match(/[\p{L}\p{N}][\p{L}\p{M}\p{N}]*/gu);
  return `${parent.replace(/\/$/, '')}/${words?.join('-') ?? (title === '' ? '' : 'page')}`;
}

export function lastSegment(path: string): string {
  return path.slice(path.lastIndexOf('/') + 1);
}
