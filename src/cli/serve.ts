import { setTimeout as delay } from 'node:timers/promises';
import { migrate } from '../database/migrate.js';
import type { RunningServer, ServerOptions } from '../settings/server-options.js';
import { checkAddress, explainListenFailure, isListenFailure, originOf } from './address.js';
import { loadConfig } from './config-file.js';
import type { MasterpageConfig } from '../hosting/options.js';
import { openDatabase } from '../database/open-database.js';
import type { Settings } from '../settings/settings.js';
import { whenAborted } from './stop-signal.js';

/** How long requests under way may take to finish. Docker kills ten seconds after it asks for a stop. */
const GRACE_MS = 8_000;

/** Serves until `stop` aborts, which it may at any moment. However it ends, nothing is left running. */
export async function serve(settings: Settings, stop: AbortSignal): Promise<void> {
  try {
    await checkAddress(settings);
    const config = await loadConfig(settings.configFile);
    const database = await openDatabase(settings, stop);
    try {
      await migrate(database.url, { signal: stop });
      const starting = listen({ ...settings, databaseUrl: database.url, config });
      const announced = starting.then((server) => {
        if (!stop.aborted) announce(settings, server);
        return database.lost;
      });
      const failure = await Promise.race([announced, database.lost, whenAborted(stop)]);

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

async function listen(
  options: ServerOptions & { config: MasterpageConfig | undefined },
): Promise<RunningServer> {
  // Loaded this late so that help, refusals and signal handling need not wait for Nest.
  const { startServer } = await import('../hosting/server.js');
  try {
    return await startServer(options);
  } catch (error) {
    throw isListenFailure(error) ? explainListenFailure(error, options) : error;
  }
}

function announce(
  { host, adminPath, adminOrigin, basePath = '' }: Settings,
  { port, setupPath }: RunningServer,
): void {
  const origin = originOf({ host, port });
  const admin = adminOrigin ?? origin;
  const lines = [
    'Masterpage is ready.',
    `  Site   ${origin}${basePath}/`,
    `  Admin  ${admin}${adminPath}`,
    `  API    ${admin}/api/docs`,
  ];
  if (setupPath !== undefined) {
    lines.push(
      '',
      'To create the first administrator, open this one-time link within a day:',
      `  ${admin}${setupPath}`,
    );
  }
  console.log(lines.join('\n'));
}
