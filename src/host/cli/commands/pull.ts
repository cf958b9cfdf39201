import type { CommandSpec } from '../command.js';
import type { PullFlags } from '../git/run-pull.js';
import { declareRemote } from '../remote.js';

export const pullCommand: CommandSpec<PullFlags> = {
  name: 'pull',
  summary: 'write the live design into a folder, merging with its edits',
  examples: [
    ['pull design --url https://www.example.com', 'make the folder, or bring it up to date'],
    ['pull design --drafts', "take in the admin's unpublished work too"],
    ['pull design --draft layouts/site.hbs', "only that file's"],
  ],
  declare(command) {
    command
      .argument('[dir]', 'the folder', '.')
      .option('--drafts', 'take drafts where there are any')
      .option('--draft <file>', "take this file's draft; may be repeated", (file, earlier?: string[]) => [
        ...(earlier ?? []),
        file,
      ]);
    declareRemote(command);
  },
  async run(context, options, dir = '.') {
    const { runPull } = await import('../git/run-pull.js');
    return runPull(context, options, dir);
  },
};
