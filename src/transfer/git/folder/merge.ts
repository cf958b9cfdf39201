import { diffArrays } from 'diff';
import { alignThreeWays, MOST_EDITS } from '../../../core/blocks/three-way.js';

export interface Merged {
  readonly text: string;
  readonly isClean: boolean;
}

/** Merges by lines, as git does: edits that overlap or touch, and differ, are left between conflict markers. */
export function merge(folder: string, base: string | undefined, server: string): Merged {
  const [ours, theirs] = [linesOf(folder), linesOf(server)];
  const original = base === undefined ? commonLines(ours, theirs) : linesOf(base);
  let [text, isClean] = ['', true];
  for (const stretch of alignThreeWays({ ours, base: original, theirs })) {
    const [mine, before, yours] = [stretch.ours.join(''), stretch.base.join(''), stretch.theirs.join('')];
    // With no base, nobody can tell a line that one side added from one that the other removed.
    if (mine === yours || (base !== undefined && (mine === before || yours === before))) {
      text += mine === before ? yours : mine;
    } else {
      text = `${ended(text)}<<<<<<< folder\n${ended(mine)}=======\n${ended(yours)}>>>>>>> server\n`;
      isClean = false;
    }
  }
  return { text, isClean };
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
