import { randomBytes } from 'node:crypto';
import type { Settings } from '../../platform/settings/settings.js';
import { originOf } from './address.js';
import { loadConfig } from './config-file.js';
import { listen } from './listen.js';
import { type Reach, reachDatabase } from './reach-database.js';
import { startIfCurrent } from './require-current.js';

/** A node like any other, on a free loopback port, with a token that nobody else learns. */
export async function withOwnServer<Result>(
  settings: Settings,
  stop: AbortSignal,
  reach: Reach,
  use: (origin: string, token: string, databaseUrl: string) => Promise<Result>,
): Promise<Result> {
  const config = await loadConfig(settings.configFile);
  const database = await reachDatabase(settings, stop, reach);
  try {
    const adminToken = randomBytes(24).toString('hex');
    const address = { host: '127.0.0.1', port: 0 };
    const server = await startIfCurrent(database.url, stop, reach, () =>
      listen({
        ...settings,
        ...address,
        databaseUrl: database.url,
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
    try {
      return await use(originOf({ ...address, port: server.port }), adminToken, database.url);
    } finally {
      await server.close();
    }
  } finally {
    await database.stop();
  }
}
