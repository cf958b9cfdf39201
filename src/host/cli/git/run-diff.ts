import { join } from 'node:path';
import { diff, type Difference } from '../../../transfer/git/folder/diff.js';
import type { Context } from '../command.js';
import { EXIT, type ExitCode } from '../exit-codes.js';
import type { RemoteOptions } from '../remote.js';
import { withFolder } from './with-folder.js';
import { describeChange, describeDrafts } from './wording.js';

export function runDiff(
  context: Context,
  options: RemoteOptions & { drafts?: boolean; exitCode?: boolean },
  dir: string,
): Promise<ExitCode> {
  const { terminal } = context;
  return withFolder(context, options, dir, async (disk, server) => {
    const result = await diff(disk, server, options);
    const { files, drafts } = result;
    const patches = files.map((one) => `${join(dir, one.file)}: ${describeSide(one)}\n${one.patch}`);
    terminal.result(result, patches.join('\n').replace(/\n$/, ''));
    if (!terminal.isJson) {
      if (files.length === 0) terminal.note('No differences.');
      terminal.note(describeDrafts(dir, drafts));
    }
    return options.exitCode === true && files.length > 0 ? EXIT.different : EXIT.done;
  });
}

function describeSide({ changedIn, onlyIn, serverChange }: Difference): string {
  if (serverChange === null)
    return `${onlyIn === null ? 'changed' : onlyIn === 'folder' ? 'added' : 'deleted'} in the folder`;
  return `changed ${changedIn === 'both' ? 'on both sides' : 'on the server'} (${describeChange(serverChange)})`;
}
