/** Joining the embedded Postgres that another process has started. */
import { once } from 'node:events';
import { readFile } from 'node:fs/promises';
import { type AddressInfo, connect, createServer, type Socket } from 'node:net';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { DATABASE, USER } from '../../platform/database/embedded/cluster.js';
import type { EmbeddedPostgres } from '../../platform/database/embedded/embedded-postgres.js';
import { readPidFile } from '../../platform/database/embedded/leftovers.js';
import { LOOPBACK } from '../../platform/database/embedded/postmaster.js';
import { messageOf, StartupError } from '../../platform/database/startup-error.js';

/** Undefined unless it says that it is ready. */
export async function urlOfRunningPostgres(dataFolder: string): Promise<URL | undefined> {
  const cluster = join(dataFolder, 'postgres');
  if ((await readPidFile(cluster))?.ready !== true) return undefined;
  try {
    const port = Number((await readFile(join(cluster, 'postmaster.pid'), 'utf8')).split('\n')[3]);
    const password = (await readFile(join(dataFolder, 'postgres.password'), 'utf8')).trim();
    return new URL(
      `postgresql://${USER}:${encodeURIComponent(password)}@${LOOPBACK}:${port}/${DATABASE}?sslmode=disable`,
    );
  } catch (error) {
    throw new StartupError(
      `Cannot join the running database (${messageOf(error)}). Stop the server, and try again.`,
      { cause: error },
    );
  }
}

/** Each start gives Postgres another port. This URL outlasts them, as it leads to a relay that looks the port up. */
export async function followPostgres(dataFolder: string): Promise<Pick<EmbeddedPostgres, 'url' | 'stop'>> {
  const url = await urlOfRunningPostgres(dataFolder);
  if (url === undefined)
    throw new StartupError(`No server is running on ${dataFolder}. Start it first, or name one with --url.`);
  const pass = async (client: Socket): Promise<void> => {
    const current = await urlOfRunningPostgres(dataFolder);
    if (current !== undefined)
      await pipeline(client, connect({ host: LOOPBACK, port: Number(current.port), noDelay: true }), client);
  };
  const relay = createServer({ noDelay: true }, (client) => {
    // A lost connection also fails the query under way, which is where it is reported.
    client.on('error', () => undefined);
    const end = (): Socket => client.destroy();
    pass(client).then(end, end);
  });
  await once(relay.listen(0, LOOPBACK), 'listening');
  url.port = String((relay.address() as AddressInfo).port);
  const stop = (): Promise<void> => {
    relay.close();
    return Promise.resolve();
  };
  return { url: url.href, stop };
}
