import { randomBytes } from 'node:crypto';
import type { Settings } from '../../platform/settings/settings.js';
import { listen, originOf } from './address.js';
import { loadConfig } from './config-file.js';
import { type Reach, startIfCurrent, withDatabase } from './reach-database.js';

/** A node like any other, on a free loopback port, with a token that nobody else learns. */
export async function withOwnServer<Result>(
  settings: Settings,
  stop: AbortSignal,
  reach: Reach,
  use: (origin: string, token: string, databaseUrl: string) => Promise<Result>,
): Promise<Result> {
  const config = await loadConfig(settings.configFile);
  return withDatabase(settings, stop, reach, async (databaseUrl) => {
    const adminToken = randomBytes(24).toString('hex');
    const address = { host: '127.0.0.1', port: 0 };
    const server = await startIfCurrent(databaseUrl, stop, reach, () =>
      listen({
        ...settings,
        ...address,
        databaseUrl,
        adminToken,
        adminOrigin: undefined,
        // So that an export can pass for a stranger.
        trustProxy: 1,
        starter: false,
        isTransient: true,
        logLevel: 'silent',
        config,
      }),
    );
    return use(originOf({ ...address, port: server.port }), adminToken, databaseUrl).finally(() =>
      server.close(),
    );
  });
}
