import type { CommandSpec } from '../command.js';
import { declareRemote, type RemoteOptions } from '../remote.js';

export const pullCommand: CommandSpec<RemoteOptions & { drafts?: boolean }> = {
  name: 'pull',
  summary: 'write the live layouts, components and assets into a folder, merging with its edits',
  examples: [
    ['pull design --url https://www.example.com', 'make the folder, or bring it up to date'],
    ['pull design --drafts', "take in the admin's unpublished work too"],
  ],
  declare(command) {
    command.argument('[dir]', 'the folder', '.').option('--drafts', 'take drafts where there are any');
    declareRemote(command);
  },
  async run(context, options, dir = '.') {
    const { runPull } = await import('../checkout/run-pull.js');
    return runPull(context, options, dir);
  },
};
