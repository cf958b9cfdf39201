import { resolve } from 'node:path';
import { Disk } from '../../../transfer/git/folder/disk.js';
import { BrokenFiles, type Conflict, Conflicts, FolderError } from '../../../transfer/git/folder/errors.js';
import { NoAnswer, Server } from '../../../transfer/git/folder/server.js';
import type { Context } from '../command.js';
import { CommandError, EXIT, type ExitCode } from '../exit-codes.js';
import { type Remote, type RemoteOptions, withRemote } from '../remote.js';
import { counted } from '../terminal.js';
import { refuseForgottenSite } from './forgotten-site.js';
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
