import { combine, type Conflict, isSame } from './merge';

export interface Choice {
  readonly keep: 'mine' | 'theirs' | 'both' | 'merged';
  /** The merge as edited so far, and their version at the time. It stays while another choice is tried. */
  readonly edited?: { readonly text: string; readonly theirs: string };
}

/** The choice besides one side or the other, if the field's values allow one. */
export function thirdWay({ field, mine, theirs }: Conflict): 'both' | 'merged' | undefined {
  if (typeof mine === 'string' && typeof theirs === 'string') return 'merged';
  return field.startsWith('contents.') && Array.isArray(mine) && Array.isArray(theirs) ? 'both' : undefined;
}

/** What loses least, except that two titles or paths are seldom worth merging. */
export function firstChoice(conflict: Conflict): Choice {
  const isOneLine = [conflict.mine, conflict.theirs].every(
    (side) => typeof side === 'string' && !/[\n<{]/.test(side),
  );
  return { keep: isOneLine ? 'mine' : (thirdWay(conflict) ?? 'mine') };
}

export function valueOf(conflict: Conflict, { keep, edited }: Choice): unknown {
  if (keep === 'mine' || keep === 'theirs') return conflict[keep];
  if (keep === 'merged') {
    // They may have saved again while the merge was being edited.
    const sides = edited === undefined ? conflict : { ...conflict, base: edited.theirs, mine: edited.text };
    return combine(asLists(sides), (mine) => mine).join('\n');
  }
  const unnamed = (block: unknown): object => ({ ...(block as object), id: undefined });
  return combine(asLists(conflict), (mine, theirs) => [
    ...theirs,
    ...mine.filter((block) => !theirs.some((other) => isSame(unnamed(block), unnamed(other)))),
  ]);
}

function asLists({ base, mine, theirs }: Conflict): Record<'base' | 'mine' | 'theirs', unknown[]> {
  const asList = (side: unknown): unknown[] => {
    if (typeof side === 'string') return side.split('\n');
    return Array.isArray(side) ? side : [];
  };
  return { base: asList(base), mine: asList(mine), theirs: asList(theirs) };
}
