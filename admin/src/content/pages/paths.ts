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

/** Stands between paths in the tree's address. No path holds this sign. */
export const BETWEEN_PATHS = '?';

/** "/a" and "/a/b" for "/a/b/c". */
export function pathsAbove(path: string): string[] {
  return [...path.matchAll(/(?<=.)\//g)].map(({ index }) => path.slice(0, index));
}

/** The admin's address of the tree, opened as far as this path. */
export function treeAt(path: string): string {
  const open = pathsAbove(path).join(BETWEEN_PATHS);
  return open === '' ? '/pages' : `/pages?open=${encodeURIComponent(open)}`;
}
