import { resolve } from 'node:path';
import type { List } from '../../../platform/http/paging.js';
import { Disk } from '../../../transfer/git/folder/disk.js';
import { BrokenFiles, type Conflict, Conflicts, FolderError } from '../../../transfer/git/folder/errors.js';
import { Lock } from '../../../transfer/git/folder/lock.js';
import { readManifest } from '../../../transfer/git/folder/manifest.js';
import { NoAnswer, Server } from '../../../transfer/git/folder/server.js';
import type { Context } from '../command.js';
import { CommandError, EXIT, type ExitCode } from '../exit-codes.js';
import { DEFAULT_SITE, type Remote, type RemoteOptions, withRemote } from '../remote.js';
import { counted } from '../terminal.js';
import { adviseOn, describeConflict, describeProblem, indent, joinLines } from './wording.js';

/** Lends `use` the folder and the server. */
export function withFolder(
  context: Context,
  options: RemoteOptions,
  dir: string,
  use: (disk: Disk, server: Server) => Promise<ExitCode>,
): Promise<ExitCode> {
  const refuse = (conflicts: string[], all: readonly Conflict[]): string =>
    joinLines(
      'The server has changes that the folder lacks, so nothing was pushed.',
      conflicts,
      adviseOn(dir, options, all),
    );
  return withServer(context, options, dir, refuse, async (server, remote) => {
    const disk = new Disk(resolve(dir));
    if (options.site === undefined) await refuseForgottenSite(disk, remote);
    return use(disk, server);
  });
}

/** Lends `use` the server, and gives what goes wrong its words and exit code. */
export async function withServer(
  context: Context,
  options: RemoteOptions,
  dir: string,
  refuse: (lines: string[], conflicts: readonly Conflict[]) => string,
  use: (server: Server, remote: Remote) => Promise<ExitCode>,
): Promise<ExitCode> {
  const progress = context.terminal.progress.bind(context.terminal);
  try {
    return await withRemote(context, options, (remote) => use(new Server(remote, progress), remote));
  } catch (error) {
    if (error instanceof NoAnswer) throw error.cause;
    if (error instanceof FolderError) throw new CommandError(error.message);
    if (error instanceof BrokenFiles) {
      const { problems } = error;
      const lines = problems.map((problem) => describeProblem(dir, problem));
      const message = joinLines(`${counted(problems.length, 'problem')}, so nothing was changed.`, lines);
      throw new CommandError(message, EXIT.broken, { code: problems[0]?.code, problems });
    }
    if (!(error instanceof Conflicts)) throw error;
    const { conflicts } = error;
    const message = refuse(
      conflicts.map((conflict) => indent(describeConflict(dir, conflict))),
      conflicts,
    );
    throw new CommandError(message, EXIT.conflict, { code: 'conflict', conflicts });
  }
}

const MOST_SITES = 1_000;

/** A forgotten `--site` would otherwise publish one site's files on another, or mix the two in the folder. */
async function refuseForgottenSite(disk: Disk, remote: Remote): Promise<void> {
  if ((await readManifest(disk)) === undefined) return;
  const lock = await Lock.read(disk);
  const { items } = await remote.call<List<{ id: string; key: string }>>('GET', '/sites', {
    query: { site: undefined, limit: MOST_SITES },
  });
  const keys = items.filter(({ id }) => lock.knows(id)).map(({ key }) => key);
  if (keys.length === 0 || keys.includes(DEFAULT_SITE)) return;
  throw new CommandError(
    `This folder has never been used with the default site. Add --site ${keys.join(' or --site ')}, as before, or --site ${DEFAULT_SITE} if you mean that one.`,
    EXIT.usage,
  );
}
