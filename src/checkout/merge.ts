import { diffArrays } from 'diff';

/** A side that differs by more than this is taken to have replaced everything. */
export const MOST_EDITS = 5_000;

/** One side's replacement of the base's lines from `start` up to `end`. */
interface Edit {
  readonly side: 'folder' | 'server';
  readonly start: number;
  readonly end: number;
  readonly lines: readonly string[];
}

export interface Merged {
  readonly text: string;
  readonly isClean: boolean;
}

/** Merges by lines, as git does: edits that overlap or touch, and differ, are left between conflict markers. */
export function merge(folder: string, base: string | undefined, server: string): Merged {
  const [ours, theirs] = [linesOf(folder), linesOf(server)];
  const original = base === undefined ? commonLines(ours, theirs) : linesOf(base);
  const edits = [...editsOf('folder', original, ours), ...editsOf('server', original, theirs)];
  let [text, isClean, copied] = ['', true, 0];
  for (const group of touching(edits)) {
    const { start, end } = group;
    const [mine, yours] = [applied('folder', original, group), applied('server', original, group)];
    const sides = new Set(group.edits.map(({ side }) => side));
    text += original.slice(copied, start).join('');
    copied = end;
    // With no base, nobody can tell a line that one side added from one that the other removed.
    if (mine === yours || (base !== undefined && sides.size === 1)) {
      text += sides.has('folder') ? mine : yours;
    } else {
      text = `${ended(text)}<<<<<<< folder\n${ended(mine)}=======\n${ended(yours)}>>>>>>> server\n`;
      isClean = false;
    }
  }
  return { text: text + original.slice(copied).join(''), isClean };
}

interface Group {
  readonly start: number;
  end: number;
  readonly edits: Edit[];
}

function touching(edits: readonly Edit[]): Group[] {
  const groups: Group[] = [];
  for (const edit of edits.toSorted((one, other) => one.start - other.start)) {
    const last = groups.at(-1);
    if (last === undefined || edit.start > last.end) {
      groups.push({ start: edit.start, end: edit.end, edits: [edit] });
    } else {
      last.end = Math.max(last.end, edit.end);
      last.edits.push(edit);
    }
  }
  return groups;
}

/** What one side has in place of the lines that the group spans. */
function applied(side: Edit['side'], base: readonly string[], { start, end, edits }: Group): string {
  let [text, copied] = ['', start];
  for (const edit of edits.filter((one) => one.side === side)) {
    text += base.slice(copied, edit.start).join('') + edit.lines.join('');
    copied = edit.end;
  }
  return text + base.slice(copied, end).join('');
}

function editsOf(side: Edit['side'], base: string[], lines: string[]): Edit[] {
  const parts = diffArrays(base, lines, { maxEditLength: MOST_EDITS });
  if (parts === undefined) return [{ side, start: 0, end: base.length, lines }];
  let end = 0;
  return parts.flatMap(({ added, removed, count, value }) => {
    const start = end;
    if (!added) end += count;
    return added || removed ? { side, start, end, lines: added ? value : [] } : [];
  });
}

function commonLines(one: string[], other: string[]): string[] {
  const parts = diffArrays(one, other, { maxEditLength: MOST_EDITS }) ?? [];
  return parts.flatMap(({ added, removed, value }) => (added || removed ? [] : value));
}

function linesOf(text: string): string[] {
  return text.match(/[^\n]*\n|[^\n]+/g) ?? [];
}

function ended(text: string): string {
  return text === '' || text.endsWith('\n') ? text : `${text}\n`;
}
