import { diff3Merge, diffComm } from 'node-diff3';

export interface Merged {
  readonly text: string;
  readonly isClean: boolean;
}

/**
 * Merges by lines, as git does: edits that overlap or touch, and differ, are left between conflict markers. With no
 * base, nobody can tell a line that one side added from one that the other removed, so every difference is a conflict.
 */
export function merge(folder: string, base: string | undefined, server: string): Merged {
  const [ours, theirs] = [linesOf(folder), linesOf(server)];
  const regions =
    base === undefined
      ? diffComm(ours, theirs).map((part) => part.common ?? { a: part.buffer1, b: part.buffer2 })
      : diff3Merge(ours, linesOf(base), theirs).map((part) => part.ok ?? part.conflict);
  const texts = regions.map((region) =>
    Array.isArray(region)
      ? region.join('')
      : `<<<<<<< folder\n${ended(region.a)}=======\n${ended(region.b)}>>>>>>> server\n`,
  );
  return { text: texts.join(''), isClean: regions.every(Array.isArray) };
}

function linesOf(text: string): string[] {
  return text.match(/[^\n]*\n|[^\n]+/g) ?? [];
}

function ended(lines: readonly string[]): string {
  return lines.map((line) => (line.endsWith('\n') ? line : `${line}\n`)).join('');
}
