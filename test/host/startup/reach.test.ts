import { once } from 'node:events';
import { createServer } from 'node:http';
import { afterEach, describe, expect, it } from '@jest/globals';
import { createEmptyDatabase, createTestDatabase, query } from '../../support/database.js';
import { cleanUp, cli, onCleanUp, spawnMasterpage, temporaryFolder } from '../../support/process.js';
import { load } from '../../transfer/git/support.js';
import { urlOf } from './helpers.js';

const modules = ['host/cli/reach-database', 'host/cli/remote', 'platform/settings/settings'];
const { parseSettings, Remote, remoteTarget, startEmbeddedPostgres, startIfCurrent, withDatabase } =
  Object.assign(
    {},
    ...(await Promise.all([...modules, 'platform/database/embedded/embedded-postgres'].map(load))),
  );
const { signal } = new AbortController();

afterEach(cleanUp);

describe('a command that needs the tables', () => {
  it('makes none in an empty database, and says which database it means', async () => {
    const url = await urlOf(createEmptyDatabase());
    const env = { DATABASE_URL: url, MASTERPAGE_URL: 'http://127.0.0.1:1' };

    const { code, stderr } = await spawnMasterpage(env, { command: cli('export', '--static', 'out') }).ended;

    expect(code).toBe(1);
    expect(stderr).toMatch(/of DATABASE_URL, and not MASTERPAGE_URL[^]*holds no Masterpage tables/);
    expect(await query(url, `SELECT FROM pg_tables WHERE schemaname = 'public'`)).toEqual([]);
  });

  it('upgrades no database, even if it may make one', async () => {
    const url = await urlOf(createTestDatabase());
    const start = async () => 'started';
    expect(await startIfCurrent(url, signal, {}, start)).toBe('started');
    await query(
      url,
      'DELETE FROM _prisma_migrations WHERE migration_name = (SELECT max(migration_name) FROM _prisma_migrations)',
    );

    await expect(startIfCurrent(url, signal, { create: true }, start)).rejects.toThrow(
      'an earlier Masterpage',
    );
  });

  it('if it lasts, leaves the data folder to the server and outlives its restart', async () => {
    const dataFolder = temporaryFolder();
    const start = async () => {
      const postgres = await startEmbeddedPostgres({ dataFolder, durable: false });
      onCleanUp(() => postgres.stop());
      return postgres;
    };
    const lasting = (use) => withDatabase({ dataFolder }, signal, { isLasting: true }, use);
    const first = await start();

    const rows = await lasting(async (url) => {
      await first.stop();
      await expect(lasting(async () => undefined)).rejects.toThrow('Start it first');
      await start();
      return query(url, 'SELECT 1 AS one');
    });

    expect(rows).toEqual([{ one: 1 }]);
  });
});

describe('a command that calls the API', () => {
  it("keeps the installation's own token from other servers, and a malformed one out of its messages", () => {
    const settings = parseSettings({
      MASTERPAGE_ADMIN_TOKEN: 'own',
      MASTERPAGE_ADMIN_ORIGIN: 'https://admin.example.com',
    });

    for (const url of ['http://localhost:4000', 'https://admin.example.com'])
      expect(remoteTarget(settings, { url })).toEqual({ origin: url, token: 'own', isNamed: true });
    expect(() => remoteTarget(settings, { url: 'https://example.org' })).toThrow('Set MASTERPAGE_TOKEN');
    expect(() => remoteTarget(settings, { token: 'a\nb' })).toThrow(/^A token holds only ASCII[^\n]*$/);
  });

  it('says what to do about an answer from something else', async () => {
    const proxy = createServer(({ url }, response) => {
      const status = Number(/\d+/.exec(url));
      response.writeHead(status, status === 308 ? { location: 'https://127.0.0.1:1/api' } : {}).end();
    });
    await once(proxy.listen(0, '127.0.0.1'), 'listening');
    onCleanUp(async () => proxy.close().closeAllConnections());
    const call = (scheme, status) =>
      new Remote(`${scheme}://127.0.0.1:${proxy.address().port}`, 'default', 'x').call('GET', `/${status}`);

    await expect(call('http', 308)).rejects.toThrow('It redirects to https://127.0.0.1:1. If that is');
    await expect(call('http', 413)).rejects.toThrow("Raise the proxy's limit");
    await expect(call('http', 404)).rejects.toThrow('the origin at which the admin opens');
    await expect(call('https', 200)).rejects.toThrow('it does not speak HTTPS');
  });
});
