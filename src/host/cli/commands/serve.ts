import { setTimeout as delay } from 'node:timers/promises';
import { migrateAndStart } from '../../../platform/database/migrate.js';
import { openDatabase } from '../../../platform/database/open-database.js';
import { Log } from '../../../platform/logging/log.js';
import type { RunningServer } from '../../../platform/settings/server-options.js';
import { loadSettings, type Settings } from '../../../platform/settings/settings.js';
import { adminOriginOf, checkAddress, listen, originOf } from '../address.js';
import type { CommandSpec } from '../command.js';
import { loadConfig } from '../config-file.js';
import { EXIT } from '../exit-codes.js';
import { outliveFaults, whenAborted } from '../own-process.js';
import type { Terminal } from '../terminal.js';
import { startWorkers } from '../workers.js';

/** How long requests under way may take to finish. Docker kills ten seconds after it asks for a stop. */
const GRACE_MS = 8_000;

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

/** Serves until `stop` aborts, which it may at any moment. However it ends, nothing is left running. */
async function serve(settings: Settings, terminal: Terminal, stop: AbortSignal): Promise<void> {
  try {
    await checkAddress(settings);
    // With workers, each of them loads it.
    const config = settings.workers === 1 ? await loadConfig(settings.configFile) : undefined;
    const log = new Log(settings.logLevel);
    const database = await openDatabase(settings, stop, log);
    try {
      const options = { ...settings, databaseUrl: database.url, embeddedIn: database.embeddedIn };
      const starting = migrateAndStart<RunningServer>(database.url, { signal: stop }, ({ keep }) =>
        settings.workers === 1 ? listen({ ...options, config }) : startWorkers(options, keep),
      );
      const serving = starting.then((server) => {
        outliveFaults(log);
        if (!stop.aborted) announce(terminal, settings, server);
        return whenAborted(stop);
      });
      await Promise.race([serving, whenAborted(stop)]);

      if (settings.drainSeconds > 0) {
        (await starting).drain();
        await delay(settings.drainSeconds * 1_000);
      }
      await Promise.race([starting.then((server) => server.close()), delay(GRACE_MS)]);
    } finally {
      await database.stop();
    }
  } catch (error) {
    // A step that a stop cut short has not failed.
    if (!stop.aborted) throw error;
  }
}

function announce(terminal: Terminal, settings: Settings, { port, setupPath }: RunningServer): void {
  const { host, adminPath, adminOrigin, basePath = '' } = settings;
  const origin = originOf({ host, port });
  const admin = adminOriginOf({ host, port, adminOrigin });
  const urls = {
    site: `${origin}${basePath}/`,
    admin: admin + adminPath,
    api: `${adminOrigin ?? origin}/api/docs`,
    setup: setupPath && admin + setupPath,
  };
  const lines = [
    'Masterpage is ready.',
    `  Site   ${urls.site}`,
    `  Admin  ${urls.admin}`,
    `  API    ${urls.api}`,
  ];
  if (urls.setup !== undefined)
    lines.push(`\nTo create the first administrator, open this one-time link within a day:\n  ${urls.setup}`);
  terminal.result(urls, lines.join('\n'));
}
