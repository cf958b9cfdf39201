/**
 * Records are what a render reads of its site beyond its own page and templates: other pages, menus, strings and
 * the like. A render never waits for one. It goes on with a stand-in, and the lifecycle repeats that step once the
 * missing records have been loaded.
 */
export interface RecordKind<Value> {
  readonly name: string;
  /** Stands in while the record is missing. */
  readonly standIn: Value;
  /** It tells of pages, and leaves out what a new visitor may not see. */
  readonly isScreened?: boolean;
}

/** One render's access to records. What it has given once, it gives again. */
export interface RecordReader {
  /** Undefined if the record has yet to be loaded. */
  read<Value>(kind: RecordKind<Value>, key: string): Value | undefined;
  /** Undefined if nothing was missing. */
  loadMissing(): Promise<void> | undefined;
  /** From here on, nothing is left out of screened records. */
  includeGuardedPages?(): void;
}
