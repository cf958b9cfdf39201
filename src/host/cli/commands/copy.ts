import type { CommandSpec } from '../command.js';
import type { CopyFlags } from '../git/run-push.js';
import { declareRemote } from '../remote.js';
import { declareRelease } from './push.js';

export const copyCommand: CommandSpec<CopyFlags> = {
  name: 'copy',
  summary: 'copy live pages from another server or site, with all that they need, as one release',
  examples: [
    ['copy /about /contact --from https://staging.example.com --dry-run', 'list what would be copied'],
    ['copy /news --below --from https://staging.example.com', 'a whole section'],
    [
      'copy /offer --from-site staging --draft',
      'from a site of the same server, leaving the release waiting',
    ],
  ],
  declare(command) {
    command
      .argument('<paths...>', 'the pages')
      .option('--from <origin>', 'the server to copy from; the same as the target if absent')
      .option('--from-token <token>', 'its API token, as MASTERPAGE_FROM_TOKEN')
      .option('--from-site <key>', 'the site to copy from; "default" if absent')
      .option('--below', 'also copy the live pages below them')
      .option('--draft', 'save drafts, and leave their release waiting')
      .option('--overwrite', 'replace pages that have been changed on the target')
      .option('--overwrite-design', "replace layouts, menus, images and the like where the target's differ");
    declareRemote(declareRelease(command));
  },
  async run(context, options, paths) {
    return (await import('../git/run-push.js')).runCopy(context, options, [paths ?? []].flat());
  },
};
