/** An import leaves a comment where it could not convert something, with the original text in it. */

interface Slot {
  readonly offset: number;
  /** The start of the original text, on one line. */
  readonly original: string;
}

const SLOT = /\{\{~?!--\s*Not imported \(.{0,1000}?, line \d+\):\s*((?:(?!--~?\}\})[^]){0,120})/g;

/** How the slot for a line of an imported file begins. */
export function slotMark(file: string, line: number): string {
  return `Not imported (${file}, line ${line})`;
}

export function slotsIn(source: string): Slot[] {
  return Array.from(source.matchAll(SLOT), ({ index, 1: original = '' }) => ({
    offset: index,
    original: original.replace(/\s+/g, ' ').trim(),
  }));
}
