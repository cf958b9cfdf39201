import type { CommandSpec } from '../command.js';
import { declareRemote, type RemoteOptions } from '../remote.js';

export const diffCommand: CommandSpec<RemoteOptions & { drafts?: boolean; exitCode?: boolean }> = {
  name: 'diff',
  summary: 'show how a folder differs from the live site, and which side has changed',
  examples: [
    ['diff design', "from the server's version to the folder's"],
    ['diff design --drafts', "against the admin's unpublished work"],
    ['diff design --exit-code', 'exit with 5 if the site has drifted from git'],
  ],
  declare(command) {
    command
      .argument('[dir]', 'the folder', '.')
      .option('--drafts', 'compare with drafts where there are any')
      .option('--exit-code', 'exit with 5 if there are differences');
    declareRemote(command);
  },
  async run(context, options, dir = '.') {
    const { runDiff } = await import('../git/run-diff.js');
    return runDiff(context, options, dir);
  },
};
