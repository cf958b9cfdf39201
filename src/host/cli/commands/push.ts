import { type Command, InvalidArgumentError, Option } from 'commander';
import type { PlaceholderMove } from '../../../transfer/git/folder/push-plan.js';
import type { CommandSpec } from '../command.js';
import type { PushFlags } from '../git/run-push.js';
import { declareRemote } from '../remote.js';

export const pushCommand: CommandSpec<PushFlags & { watch?: boolean }> = {
  name: 'push',
  summary: "publish a folder's changes as one release",
  examples: [
    ['push design --dry-run', 'try every affected page, and exit with 3 if one would break'],
    ['push design --name "New footer"', 'publish'],
    ['push design --move site:aside=sidebar', 'rename a placeholder, taking its content along'],
    ['push design --watch', 'save drafts as you save files'],
  ],
  declare(command) {
    const watch = new Option('--watch', 'save drafts whenever a file is saved, and publish nothing');
    command
      .argument('[dir]', 'the folder', '.')
      .addOption(watch.conflicts(['dryRun', 'name', 'move', 'allowUnplaced', 'overtake']))
      .option(
        '--move <[layout:]old=new>',
        "where a dropped placeholder's content goes; may be repeated",
        addMove,
      );
    declareRemote(declareRelease(command));
  },
  async run(context, options, dir = '.') {
    if (options.watch === true) return (await import('../git/run-push.js')).runWatch(context, options, dir);
    return (await import('../git/run-push.js')).runPush(context, options, dir);
  },
};

export function declareRelease(command: Command): Command {
  return command
    .option('--dry-run', 'print the impact, and change nothing')
    .option('--name <text>', "the release's name", toName)
    .option('--allow-unplaced', 'keep content that has no placeholder out of view')
    .option('--overtake', 'publish items that hold work which is scheduled for later');
}

function toName(text: string): string {
  if (text.trim() !== '' && text.length <= 200) return text;
  throw new InvalidArgumentError('Use 1 to 200 characters.');
}

function addMove(text: string, earlier: readonly PlaceholderMove[] = []): PlaceholderMove[] {
  const [, layout, from, to] = /^(?:([^:=]+):)?([^:=]+)=([^:=]+)$/.exec(text) ?? [];
  if (from === undefined || to === undefined) throw new InvalidArgumentError('Write it as site:aside=main.');
  return [...earlier, { layout, from, to }];
}
