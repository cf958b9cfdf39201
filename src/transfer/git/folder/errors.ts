/** Something wrong with a file. Lines and columns are those on disk, and count from 1. */
export interface FileProblem {
  /** Below the folder, with "/". Absent if no one file is at fault. */
  readonly file?: string | undefined;
  readonly line?: number | undefined;
  readonly column?: number | undefined;
  readonly code: string;
  readonly message: string;
  readonly excerpt?: string | undefined;
}

export interface Conflict {
  readonly file: string;
  readonly change: 'published' | 'pushed' | 'removed' | 'renamed' | 'draft';
  readonly by: string | null;
  readonly at: string | null;
  readonly renamedTo?: string | undefined;
  /** For a push from a clone of this folder: why git does not show that the folder builds on it. */
  readonly git?: 'absent' | 'shallow' | 'lacks-commit' | 'older-commit' | undefined;
}

/** The folder cannot be used at all. */
export class FolderError extends Error {
  override readonly name = 'FolderError';
}

export class BrokenFiles extends Error {
  override readonly name = 'BrokenFiles';

  constructor(readonly problems: readonly FileProblem[]) {
    super(problems.map(({ file, message }) => `${file ?? 'The push'}: ${message}`).join('\n'));
  }
}

export class Conflicts extends Error {
  override readonly name = 'Conflicts';

  constructor(readonly conflicts: readonly Conflict[]) {
    super(`The server has changes to ${conflicts.map(({ file }) => file).join(', ')}.`);
  }
}

/** Someone saved between the listing and the push. */
export class Overtaken extends Conflicts {}

export function broken(problem: FileProblem): BrokenFiles {
  return new BrokenFiles([problem]);
}

/** The line and column of an offset in a text whose lines end in LF. */
export function positionIn(text: string, offset: number): { line: number; column: number } {
  const before = text.slice(0, offset);
  return { line: before.split('\n').length, column: offset - before.lastIndexOf('\n') };
}
