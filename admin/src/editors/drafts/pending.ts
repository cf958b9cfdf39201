import { isSame, mergeValue } from './merge';

/** A field's unsaved value, and the stored one that it builds on. */
export interface PendingChange {
  readonly base: unknown;
  readonly mine: unknown;
  /** The item's version when it held `base`. */
  readonly version: number;
  /** A value that was sent and not answered for. The server may have it, or may get it yet. */
  readonly sent?: unknown;
}

export type PendingChanges = Record<string, PendingChange>;

export function withoutDoubt({ base, mine, version }: PendingChange): PendingChange {
  return { base, mine, version };
}

/** The change on top of what `version` holds. Undefined if nothing is left of it. */
export function rebaseChange(
  change: PendingChange,
  theirs: unknown,
  version: number,
): { change: PendingChange; conflicts: boolean } | undefined {
  const { mine, sent } = change;
  // Neither an old copy from the cache, nor the version that a save was sent to, tells what the server has now.
  if (version < change.version || (version === change.version && sent !== undefined))
    return { change, conflicts: false };

  const base = sent !== undefined && holds(theirs, change) ? sent : change.base;
  const merged = mergeValue({ base, mine, theirs });
  if (merged === undefined) return { change: { base, mine, version }, conflicts: true };
  if (isSame(merged.value, theirs)) return undefined;
  return { change: { base: theirs, mine: merged.value, version }, conflicts: false };
}

/** Whether a stored value has the unanswered save in it, perhaps under other people's later edits. */
function holds(theirs: unknown, { base, sent }: PendingChange): boolean {
  const merged = mergeValue({ base, mine: sent, theirs });
  return merged !== undefined && isSame(merged.value, theirs);
}
