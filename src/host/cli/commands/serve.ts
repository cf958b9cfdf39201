import { loadSettings } from '../../../platform/settings/settings.js';
import type { CommandSpec } from '../command.js';
import { EXIT } from '../exit-codes.js';
import { serve } from '../serve.js';

export const serveCommand: CommandSpec<{ config?: string }> = {
  name: 'serve',
  summary: 'serve the site, the API and the admin',
  examples: [
    ['serve', 'with an embedded Postgres in .masterpage'],
    ['serve --config site.js', 'with your own code'],
  ],
  declare(command) {
    command.option('-c, --config <file>', 'a module that registers code, as MASTERPAGE_CONFIG');
  },
  async run({ terminal, stop }, { config }) {
    const settings = loadSettings(terminal.warn);
    await serve({ ...settings, configFile: config ?? settings.configFile }, terminal, stop);
    return EXIT.done;
  },
};
