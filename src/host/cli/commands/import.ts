import type { CommandSpec } from '../command.js';
import type { ImportOptions } from '../importing/import-site.js';
import { declareRemote } from '../remote.js';

export const importCommand: CommandSpec<ImportOptions> = {
  name: 'import',
  summary: 'turn a Web Forms site, or a folder of HTML pages, into layouts, components and pages',
  examples: [
    ['import ./MySite --dry-run', 'see the report, and change nothing'],
    ['import ./MySite --publish', 'then "masterpage serve" shows the site'],
    ['import ./Repo --root src/Web', 'where the root is not found'],
    ['import old.zip --encoding windows-1251', 'as drafts, from files in that code page'],
    ['import old.zip --url https://example.com', 'with MASTERPAGE_TOKEN set'],
  ],
  declare(command) {
    command
      .argument('<dir|zip>', "the site's folder, or a zip of it")
      .option('--publish', 'make it live; otherwise it is saved as drafts, with a release that waits')
      .option('--dry-run', 'report what would happen, and change nothing')
      .option('--strict', 'import nothing if there is any error')
      .option('--overwrite', 'replace what people changed since the last import, and pages in the way')
      .option('--overtake', 'publish items that hold work which is scheduled for later')
      .option('--assume-public', 'take a page for public where that cannot be told, as with code in a DLL')
      .option('--root <folder>', 'what "~/" stands for, from the folder or zip; it is found if absent')
      .option('--master <file>', 'a .master file, from the root, for pages whose own cannot be found')
      .option('--encoding <name>', 'for files that are not Unicode and declare nothing, such as shift_jis')
      .option('--verbose', 'list the notes too');
    declareRemote(command);
  },
  async run(context, options, path = '') {
    const { importSite } = await import('../importing/import-site.js');
    return importSite(context, path, options);
  },
};
