import { join, relative, sep } from 'node:path';
import { pull, type PullOutcome } from '../../../transfer/git/folder/pull.js';
import type { Context } from '../command.js';
import { EXIT, type ExitCode } from '../exit-codes.js';
import type { RemoteOptions } from '../remote.js';
import { counted } from '../terminal.js';
import { withFolder } from './with-folder.js';
import { describeDrafts, describeProblem, joinLines } from './wording.js';

export type PullFlags = RemoteOptions & { readonly drafts?: boolean; readonly draft?: string[] };

const OUTCOMES: Readonly<Record<PullOutcome, [label: string, remark?: string]>> = {
  added: ['added'],
  updated: ['updated'],
  removed: ['removed'],
  merged: ['merged', 'has the edits of both sides'],
  kept: ['kept', 'has edits that are not pushed'],
  'kept-deleted': ['kept', 'stays deleted, which is not pushed'],
  conflict: ['conflict', 'has both versions between markers'],
  'conflict-replaced': [
    'conflict',
    "was changed on both sides; yours is kept, and a push would replace the server's",
  ],
  'conflict-deleted-here': ['conflict', 'was deleted here and changed on the server, so it is back'],
  'conflict-deleted-there': [
    'conflict',
    'was edited here and is gone from the server; a push would add it again',
  ],
};

export function runPull(context: Context, options: PullFlags, dir: string): Promise<ExitCode> {
  return withFolder(context, options, dir, async (disk, server) => {
    const result = await pull(disk, server, {
      drafts: options.drafts ?? options.draft?.map((file) => below(dir, file)),
    });
    const { files, unchanged, problems, drafts, warnings } = result;
    for (const warning of warnings) context.terminal.warn(warning);
    const conflicts = files.filter(({ outcome }) => outcome.startsWith('conflict')).length;
    const pulled = files.filter(({ outcome }) => !outcome.startsWith('kept')).length;
    const lines = files.map(({ file, outcome, draftBy }) => {
      const [label, remark] = OUTCOMES[outcome];
      const remarks = [
        remark ?? [],
        draftBy === undefined ? [] : `a push publishes this draft by ${draftBy}`,
      ].flat();
      return `${label.padEnd(9)}${join(dir, file)}${remarks.length === 0 ? '' : ` (${remarks.join('; ')})`}`;
    });
    const text = joinLines(
      lines,
      problems.map((problem) => `skipped  ${describeProblem(dir, problem)}`),
      `${pulled === 0 ? 'Nothing to pull' : `Pulled ${counted(pulled, 'file')}`}; ${unchanged.toLocaleString('en')} unchanged.`,
      conflicts > 0 ? `Resolve ${counted(conflicts, 'conflict')} before you push.` : '',
      describeDrafts(dir, drafts),
    );
    context.terminal.result(result, text);
    return conflicts > 0 ? EXIT.conflict : problems.length > 0 ? EXIT.broken : EXIT.done;
  });
}

/** A path may be given from the working folder, as it is printed, or from `dir`. */
function below(dir: string, file: string): string {
  const path = relative(dir, file);
  return (path.startsWith('..') ? file : path).replaceAll(sep, '/');
}
