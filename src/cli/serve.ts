import { setTimeout as delay } from 'node:timers/promises';
import { migrate } from '../database/migrate.js';
import { openDatabase } from '../database/open-database.js';
import type { RunningServer } from '../settings/server-options.js';
import { adminOriginOf, checkAddress, originOf } from './address.js';
import { loadConfig } from './config-file.js';
import { listen } from './listen.js';
import type { Settings } from '../settings/settings.js';
import { whenAborted } from './stop-signal.js';
import type { Terminal } from './terminal.js';
import { startWorkers } from './workers.js';

/** How long requests under way may take to finish. Docker kills ten seconds after it asks for a stop. */
const GRACE_MS = 8_000;

/** Serves until `stop` aborts, which it may at any moment. However it ends, nothing is left running. */
export async function serve(settings: Settings, terminal: Terminal, stop: AbortSignal): Promise<void> {
  try {
    await checkAddress(settings);
    // With workers, each of them loads it.
    const config = settings.workers === 1 ? await loadConfig(settings.configFile) : undefined;
    const database = await openDatabase(settings, stop);
    try {
      await migrate(database.url, { signal: stop });
      const options = { ...settings, databaseUrl: database.url };
      const starting = settings.workers === 1 ? listen({ ...options, config }) : startWorkers(options);
      const announced = starting.then((server) => {
        if (!stop.aborted) announce(terminal, settings, server);
        return database.lost;
      });
      const failure = await Promise.race([announced, database.lost, whenAborted(stop)]);

      if (failure === undefined && settings.drainSeconds > 0) {
        (await starting).drain();
        await delay(settings.drainSeconds * 1_000);
      }
      const closed = starting.then((server) => server.close());
      await Promise.race([closed, delay(GRACE_MS)]).catch((error: unknown) => {
        throw failure ?? error;
      });
      if (failure) throw failure;
    } finally {
      await database.stop();
    }
  } catch (error) {
    // A step that a stop cut short has not failed.
    if (!stop.aborted) throw error;
  }
}

function announce(
  terminal: Terminal,
  { host, adminPath, adminOrigin, basePath = '' }: Settings,
  { port, setupPath }: RunningServer,
): void {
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
  if (urls.setup !== undefined) {
    lines.push(
      '',
      'To create the first administrator, open this one-time link within a day:',
      `  ${urls.setup}`,
    );
  }
  terminal.result(urls, lines.join('\n'));
}
