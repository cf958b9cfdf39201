import { join } from 'node:path';
import type { ImpactReport, PageReport } from '../../../transfer/git/folder/dry-run.js';
import type { PlaceholderMove } from '../../../transfer/git/folder/push-plan.js';
import { push, type Pushed, type PushOptions } from '../../../transfer/git/folder/push.js';
import { NoAnswer } from '../../../transfer/git/folder/server.js';
import type { Context } from '../command.js';
import { EXIT, type ExitCode } from '../exit-codes.js';
import type { RemoteOptions } from '../remote.js';
import { counted } from '../terminal.js';
import { withFolder } from './with-folder.js';
import { describeProblem, indent, joinLines, listed } from './wording.js';

export type PushFlags = RemoteOptions & Omit<PushOptions, 'moves'> & { readonly move?: PlaceholderMove[] };

const UNSETTLED = 'The server may still publish this push, whole or not at all. It is safe to push again.';

export function runPush(context: Context, options: PushFlags, dir: string): Promise<ExitCode> {
  const { terminal } = context;
  return withFolder(context, options, dir, async (disk, server) => {
    const result = await push(disk, server, { ...options, moves: options.move }).catch((error: unknown) => {
      if (error instanceof NoAnswer && error.wasPush && options.dryRun !== true) terminal.warn(UNSETTLED);
      throw error;
    });
    const { files, moved, impact, warnings } = result;
    for (const warning of warnings) terminal.warn(warning);
    const lines = files.map(({ file, action, from }) => {
      const origin = from === undefined ? '' : `${join(dir, from)} to `;
      return `${action.padEnd(8)}${origin}${join(dir, file)}`;
    });
    const moves = moved.map(
      ({ layout, from, to }) => `move    content from "${from}" to "${to}" in the layout "${layout}"`,
    );
    terminal.result(result, joinLines(lines, moves, conclusion(dir, result)));
    return impact !== null && fails(impact) ? EXIT.broken : EXIT.done;
  });
}

function fails({ brokenPages, problems }: ImpactReport): boolean {
  return brokenPages + problems.length > 0;
}

function conclusion(dir: string, { files, release, impact }: Pushed): string {
  if (release !== null) return `Published ${counted(files.length, 'change')} as the release ${release.id}.`;
  if (impact === null || files.length === 0) return 'Nothing to push.';
  const { affectedPages, brokenPages, toleratedPages, problems } = impact;
  const describePage = ({ path, causes }: PageReport): string =>
    joinLines(
      path,
      causes.map((cause) => indent(describeProblem(dir, { ...cause, excerpt: undefined }))),
    );
  const section = (title: string, lines: readonly string[], total: number): string =>
    total === 0 ? '' : `\n${title}:\n${listed(lines, total)}`;
  return joinLines(
    section('Affected', impact.affected, affectedPages),
    section('Would break', impact.broken.map(describePage), brokenPages),
    section('Not counted as broken', impact.tolerated.map(describePage), toleratedPages),
    problems.length > 0 ? '\nThe push would be refused:' : '',
    problems.map((problem) => describeProblem(dir, problem)),
    `\n${counted(affectedPages, 'page')} affected, ${brokenPages.toLocaleString('en')} would break. This was a dry run, so nothing was changed.`,
  );
}
