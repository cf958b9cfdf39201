import { join } from 'node:path';
import { loadSettings } from '../../../platform/settings/settings.js';
import { type CopyOptions, copyPages } from '../../../transfer/git/copy.js';
import type { ImpactReport, PageReport } from '../../../transfer/git/folder/dry-run.js';
import type { PlaceholderMove } from '../../../transfer/git/folder/push-plan.js';
import { push, type Pushed, type PushOptions } from '../../../transfer/git/folder/push.js';
import { NoAnswer, Server } from '../../../transfer/git/folder/server.js';
import { watch, type WatchEvent } from '../../../transfer/git/folder/watch.js';
import type { Context } from '../command.js';
import { CommandError, EXIT, type ExitCode } from '../exit-codes.js';
import { DEFAULT_SITE, type Remote, type RemoteOptions, withRemote } from '../remote.js';
import { counted } from '../terminal.js';
import { withFolder, withServer } from './with-folder.js';
import { adviseOn, describeConflict, describeProblem, indent, joinLines, listed } from './wording.js';

export type PushFlags = RemoteOptions & Omit<PushOptions, 'moves'> & { readonly move?: PlaceholderMove[] };

export interface CopyFlags extends RemoteOptions, CopyOptions {
  readonly from?: string;
  readonly fromToken?: string;
  readonly fromSite?: string;
}

const UNSETTLED = 'The server may still publish this push, whole or not at all. It is safe to push again.';

export function runPush(context: Context, options: PushFlags, dir: string): Promise<ExitCode> {
  return withFolder(context, options, dir, (disk, server) =>
    report(context, options, dir, push(disk, server, { ...options, moves: options.move })),
  );
}

export function runCopy(context: Context, options: CopyFlags, paths: string[]): Promise<ExitCode> {
  const {
    from: url,
    fromSite: site = DEFAULT_SITE,
    fromToken: token = loadSettings(() => undefined).sourceToken,
  } = options;
  if (url === undefined && site === (options.site ?? DEFAULT_SITE))
    throw new CommandError('Name another server with --from, or another site with --from-site.', EXIT.usage);
  // The target's token is not for another server's eyes.
  if (url !== undefined && token === undefined)
    throw new CommandError(`Set MASTERPAGE_FROM_TOKEN to an API token of ${url}.`, EXIT.usage);
  const refuse = (lines: string[]): string =>
    joinLines(
      'The target has changes of its own, so nothing was copied.',
      lines,
      'To replace them, add --overwrite for pages or --overwrite-design for the rest. They stay in the history.',
    );
  return withServer(context, options, '', refuse, (target, remote) => {
    const copy = (source: Remote): Promise<ExitCode> =>
      report(context, options, '', copyPages(new Server(source, target.progress), target, paths, options));
    return url === undefined ? copy(remote.withSite(site)) : withRemote(context, { url, token, site }, copy);
  });
}

async function report(
  { terminal }: Context,
  options: CopyOptions,
  dir: string,
  outcome: Promise<Pushed>,
): Promise<ExitCode> {
  const result = await outcome.catch((error: unknown) => {
    if (error instanceof NoAnswer && error.wasPush && options.dryRun !== true) terminal.warn(UNSETTLED);
    throw error;
  });
  const { files, moved, impact, warnings } = result;
  for (const warning of warnings) terminal.warn(warning);
  const lines = files.map(({ file, action, from }) => {
    const origin = from === undefined ? '' : `${join(dir, from)} to `;
    return `${action.padEnd(8)}${origin}${join(dir, file)}${action === 'keep' ? " (the target's differs; --overwrite-design replaces it)" : ''}`;
  });
  const moves = moved.map(
    ({ layout, from, to }) => `move    content from "${from}" to "${to}" in the layout "${layout}"`,
  );
  terminal.result(result, joinLines(lines, moves, conclusion(dir, result, options)));
  return impact !== null && fails(impact) ? EXIT.broken : EXIT.done;
}

function fails({ brokenPages, problems }: ImpactReport): boolean {
  return brokenPages + problems.length > 0;
}

function conclusion(dir: string, { files, release, impact }: Pushed, { draft }: CopyOptions): string {
  const count = files.filter(({ action }) => action !== 'keep').length;
  if (release !== null && draft === true)
    return `The release ${release.id} waits with ${counted(count, 'change')}. Publish it under Releases.`;
  if (release !== null) return `Published ${counted(count, 'change')} as the release ${release.id}.`;
  const command = dir === '' ? 'copy' : 'push';
  if (impact === null || count === 0) return `Nothing to ${command}.`;
  const { affectedPages, brokenPages, toleratedPages, problems } = impact;
  const describePage = ({ path, causes }: PageReport): string =>
    joinLines(
      path,
      causes.map((cause) => indent(describeProblem(dir, { ...cause, excerpt: undefined }))),
    );
  const section = (title: string, lines: readonly string[], total: number): string =>
    total === 0 ? '' : `\n${title}:\n${listed(lines, total)}`;
  // Only a change of design affects pages, and "0 pages" would deny those that a copy lists.
  const tally =
    command === 'copy' && affectedPages === 0
      ? ''
      : `${counted(affectedPages, 'page')} affected, ${brokenPages.toLocaleString('en')} would break. `;
  return joinLines(
    section('Affected', impact.affected, affectedPages),
    section('Would break', impact.broken.map(describePage), brokenPages),
    section('Not counted as broken', impact.tolerated.map(describePage), toleratedPages),
    problems.length > 0 ? `\nThe ${command} would be refused:` : '',
    problems.map((problem) => describeProblem(dir, problem)),
    `\n${tally}This was a dry run, so nothing was changed.`,
  );
}

export function runWatch(context: Context, options: RemoteOptions, dir: string): Promise<ExitCode> {
  const tell = (event: WatchEvent): void => {
    context.terminal.result(
      event,
      `${new Date().toTimeString().slice(0, 8)} ${describeEvent(dir, options, event)}`,
    );
  };
  return withFolder(context, { ...options, isLasting: true }, dir, async (disk, server) => {
    await watch(disk, server, tell, context.stop);
    return EXIT.done;
  });
}

function describeEvent(dir: string, options: RemoteOptions, event: WatchEvent): string {
  switch (event.event) {
    case 'ready':
      return `Watching ${dir}. Files are saved as drafts, and nothing goes live. Ctrl-C stops.`;
    case 'saved':
      return `Saved the draft of ${join(dir, event.file)}`;
    case 'needs-push':
      return `Skipped ${join(dir, event.file)}: deleting and renaming take a push.`;
    case 'problem':
      return describeProblem(dir, event);
    case 'conflict':
      return `Skipped ${describeConflict(dir, event)}\n${adviseOn(dir, options, [event])}`;
    case 'offline':
      return `${event.message} Trying again every second.`;
    case 'online':
      return 'The server is back.';
  }
}
