import { join } from 'node:path';
import { watch, type WatchEvent } from '../../../transfer/git/folder/watch.js';
import type { Context } from '../command.js';
import { EXIT, type ExitCode } from '../exit-codes.js';
import type { RemoteOptions } from '../remote.js';
import { withFolder } from './with-folder.js';
import { adviseOn, describeConflict, describeProblem } from './wording.js';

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
