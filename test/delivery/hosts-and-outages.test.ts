import { jest } from '@jest/globals';
import pg from 'pg';
import { RevisionStore } from '../../src/core/items/revision-store.js';
import { loadDesign } from '../../src/core/templates/design.js';
import { isNewest, readChanges } from '../../src/platform/database/change-feed.js';
import { Database, Prisma } from '../../src/platform/database/database.js';
import { withDeadline } from '../../src/platform/database/deadline.js';
import { PostgresClient } from '../../src/platform/database/pool.js';
import { isUnreachable } from '../../src/platform/database/unreachable.js';
import { eventually, Client, slots, startApp } from '../support/app.js';
import { cms } from '../support/code.js';
import { createTestDatabase, query } from '../support/database.js';
import { occupyPort } from '../support/process.js';

let app;
afterEach(async () => {
  await app?.close();
  app = undefined;
});

it('keeps the admin to its own host, and the sites to theirs', async () => {
  const plain = await startApp();
  await plain.client.layout('site', 'page');
  const page = await plain.client.page('/', 'site');
  app = await startApp({ databaseUrl: plain.databaseUrl, adminOrigin: 'https://admin.test' });
  const [admin, site] = ['admin.test:443', 'www.test'].map((host) => new Client(app.origin, { host }));
  const statuses = (client) =>
    Promise.all(
      ['/', '/other', '/admin', '/API/layouts', '/api/docs', '/healthz'].map(
        async (path) => (await client.visit(path)).status,
      ),
    );
  try {
    expect(await statuses(admin)).toEqual([301, 404, 200, 401, 200, 200]);
    expect(await statuses(site)).toEqual([200, 404, 302, 404, 404, 200]);

    const onAdminHost = { Host: 'admin.test' };
    expect(
      (await admin.refused('post', '/api/sites', { key: 'a', name: 'A', hosts: ['ADMIN.test'] }, onAdminHost))
        .code,
    ).toBe('host-taken');
    const link = new URL((await admin.ok('post', '/api/previews', { page: page.id }, onAdminHost)).url);
    expect([link.origin, await admin.html(link.pathname + link.search)]).toEqual([
      'https://admin.test',
      'page',
    ]);
  } finally {
    await app.close();
    app = plain;
  }
});

it('serves what is in memory while the database is out of reach, answers the rest with 503, and recovers', async () => {
  class Basket extends cms.Page {
    onLoad() {
      this.session.set('visits', 1);
    }
  }
  app = await startApp({
    outputCache: false,
    config: { codeBehind: { Basket, Idle: class extends cms.Page {} } },
  });
  const { client, databaseUrl } = app;
  await client.layout('site', slots('main'));
  for (const path of ['/warm', '/cold']) await client.page(path, 'site', { main: path });
  await client.page('/basket', 'site', {}, { codeBehind: 'Basket' });
  await client.page('/idle', 'site', {}, { codeBehind: 'Idle' });
  for (const path of ['/warm', '/idle']) await client.html(path);
  const cookie = (await client.visit('/basket')).headers['set-cookie'][0].split(';')[0];
  const withSession = async (path) => (await client.visit(path, { headers: { cookie } })).status;

  const [serverUrl, name] = [process.env.TEST_RUN_SERVER_URL, new URL(databaseUrl).pathname.slice(1)];
  await query(serverUrl, `ALTER DATABASE ${name} ALLOW_CONNECTIONS false`);
  await query(serverUrl, 'SELECT pg_terminate_backend(pid, 5000) FROM pg_stat_activity WHERE datname = $1', [
    name,
  ]);
  expect(await client.html('/warm')).toBe('[/warm]');
  expect(await client.visit('/cold')).toMatchObject({ status: 503, headers: { 'retry-after': '5' } });
  expect([await withSession('/idle'), await withSession('/basket')]).toEqual([200, 503]);
  expect((await client.visit('/readyz')).status).toBe(503);
  expect((await client.refused('post', '/api/layouts', { name: 'new' })).code).toBe('database-unavailable');

  await query(serverUrl, `ALTER DATABASE ${name} ALLOW_CONNECTIONS true`);
  await eventually(async () => expect(await client.html('/cold')).toBe('[/cold]'));
});

it('does not take a pause of its own process for an outage', async () => {
  const { url, drop } = await createTestDatabase();
  const database = new Database(url, () => undefined);
  const read = () => database.readQuickly(Prisma.sql`SELECT 1 FROM pg_sleep(0.05)`);
  await read();

  const reads = [read(), withDeadline(read(), 1_000, () => new Error('Late'))];
  // After this phase of the event loop, timers run before any answer is read.
  await new Promise(setImmediate);
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 3_100);

  expect([await Promise.all(reads), database.isStalled]).toEqual([[[[1]], [[1]]], false]);
  await database.close();
  await drop();
});

it('counts a socket file that is gone as an outage', async () => {
  const failure = await new PostgresClient({ host: import.meta.dirname }).connect().catch((error) => error);
  expect([failure.code, isUnreachable(failure)]).toEqual(['ENOENT', true]);
});

it('works when the database has another time zone, date style and search path', async () => {
  const first = await startApp();
  for (const setting of [`timezone = 'Asia/Tokyo'`, `DateStyle = 'German'`, 'search_path = elsewhere'])
    await query(
      first.databaseUrl,
      `ALTER DATABASE ${new URL(first.databaseUrl).pathname.slice(1)} SET ${setting}`,
    );
  app = await startApp({ databaseUrl: first.databaseUrl });
  try {
    const { createdAt, updatedAt } = await app.client.layout('site', '');
    const at = new Date(Date.now() + 3_600_000).toISOString();
    await app.client.ok('post', '/api/releases', { items: [{ type: 'layout', id: 'site' }], at });
    const [stored] = await query(first.databaseUrl, 'SELECT to_json(max(scheduled_at)) AS at FROM releases');
    expect(new Date(stored.at).toISOString()).toBe(at);
    for (const time of [createdAt, updatedAt])
      expect(Math.abs(Date.parse(time) - Date.now())).toBeLessThan(1_800_000);
  } finally {
    await app.close();
    app = first;
  }
});

describe('on a database that commits without waiting for the disk', () => {
  let site, database;
  const lost = [];
  beforeAll(async () => {
    site = await startApp();
    const name = new URL(site.databaseUrl).pathname.slice(1);
    await query(site.databaseUrl, `ALTER DATABASE ${name} SET synchronous_commit = off`);
    database = new Database(site.databaseUrl, (error) => lost.push(error));
  });
  afterAll(async () => {
    await database.close();
    await site.close();
  });

  it('waits for the disk all the same, and limits how long a silent writer keeps its locks', async () => {
    await query(
      site.databaseUrl,
      `CREATE TABLE seen (commits text, silence text);
       CREATE FUNCTION note() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
         UPDATE seen SET commits = current_setting('synchronous_commit'),
           silence = current_setting('idle_in_transaction_session_timeout');
         RETURN NULL;
       END $$;
       CREATE CONSTRAINT TRIGGER at_commit AFTER INSERT ON seen INITIALLY DEFERRED FOR EACH ROW EXECUTE FUNCTION note()`,
    );
    await database.transaction((db) => db.$executeRaw`INSERT INTO seen DEFAULT VALUES`);
    expect(await query(site.databaseUrl, 'TABLE seen')).toEqual([{ commits: 'local', silence: '1min' }]);
  });

  it('shows that it is alive while a write is busy with something else', async () => {
    const interval = jest.spyOn(globalThis, 'setInterval');
    await database
      .transaction(async (db) => {
        const [{ pid }] = await db.$queryRaw`SELECT pg_backend_pid() AS pid`;
        const [tick, everyMs] = interval.mock.lastCall;
        expect(everyMs).toBeLessThan(30_000);
        tick();
        await eventually(async () => {
          const last = await query(site.databaseUrl, `SELECT query FROM pg_stat_activity WHERE pid = ${pid}`);
          expect(last).toEqual([{ query: 'SELECT 1' }]);
        });
      })
      .finally(() => interval.mockRestore());
  });

  it('knows that it has the newest change, however the application has the driver read numbers and times', async () => {
    await site.client.layout('changed', '');
    const { position } = await database.snapshot((db) => readChanges(db, { number: -1n }));
    const { INT8, TIMESTAMPTZ } = pg.types.builtins;
    const usual = [INT8, TIMESTAMPTZ].map((type) => [type, pg.types.getTypeParser(type)]);
    pg.types.setTypeParser(INT8, Number);
    pg.types.setTypeParser(TIMESTAMPTZ, String);
    try {
      expect(await isNewest(database, position)).toBe(true);
      expect(await isNewest(database, { ...position, madeAt: position.madeAt - 1 })).toBe(false);
    } finally {
      for (const [type, parser] of usual) pg.types.setTypeParser(type, parser);
    }
  });

  it('does not report a commit when a failed statement was overlooked', async () => {
    const careless = database.transaction((db) => db.$executeRaw`SELECT 1 / 0`.catch(() => undefined));
    await expect(careless).rejects.toThrow('current transaction is aborted');
  });

  it.each([
    ['deadlock_detected', true],
    ['lock_not_available', true],
    ['disk_full', true],
    ['read_only_sql_transaction', true],
    ['idle_in_transaction_session_timeout', true],
    ['idle_session_timeout', true],
    ['unique_violation', false],
    ['query_canceled', false],
  ])('knows whether %s passes', async (condition, passes) => {
    const raise = `DO $$ BEGIN RAISE ${condition}; END $$`;
    const error = await database.transaction((db) => db.$executeRawUnsafe(raise)).catch((thrown) => thrown);
    expect([error.message, isUnreachable(error)]).toEqual([expect.stringContaining(condition), passes]);
  });

  it('has Postgres look out for a caller who has given up', async () => {
    const rows = await database.readForVisitor(Prisma.sql`SHOW client_connection_check_interval`);
    expect(rows).toEqual([['1s']]);
  });

  it('reports a lost connection without the connection', async () => {
    const [[id]] = await database.readQuickly(Prisma.sql`SELECT pg_backend_pid()`);
    await query(site.databaseUrl, 'SELECT pg_terminate_backend($1)', [id]);
    await eventually(() => expect(lost).toMatchObject([{ code: '57P01' }]));
    expect(lost[0]).not.toHaveProperty('client');
  });

  it('keeps the revisions in use, and lets go of those that were replaced', async () => {
    const store = new RevisionStore();
    await site.client.layout('site', 'first');
    const [{ id }] = await query(site.databaseUrl, 'SELECT id FROM sites');
    const live = async () =>
      (await loadDesign(database.client, store, id)).layouts.find(({ name }) => name === 'site').published;
    const first = await live();
    await site.client.ok('patch', '/api/layouts/site', { source: 'second' });
    expect(await live()).toBe(first);
    await site.client.ok('post', '/api/layouts/site/publish');
    await live();
    expect((await store.layouts.load(database.client, [first.id])).get(first.id)).not.toBe(first);
  });

  it('refuses keys that would outgrow an index once they are normalised', async () => {
    // Each becomes three signs.
    const key = '\u{1D160}'.repeat(240);
    const refusals = [
      await site.client.refused('post', '/api/strings', { locale: 'en', strings: { [key]: 'x' } }),
      await site.client.refused('post', '/api/media-folders', { path: key }),
    ];
    expect(refusals.map(({ code }) => code)).toEqual(['invalid-request', 'invalid-request']);
  });
});

it("does not take the failure of code's own call to another server for the database's", async () => {
  const { port, free } = await occupyPort();
  await free();
  class Rates extends cms.MasterPage {
    async onLoad() {
      await fetch(`http://127.0.0.1:${port}/`);
    }
  }
  app = await startApp({ config: { codeBehind: { Rates } } });
  await app.client.layout('rates', 'Rates', { codeBehind: 'Rates' });
  await app.client.page('/', 'rates');
  const { status, headers } = await app.client.visit('/');
  expect(status).toBe(500);
  const entry = app.log.find(({ requestId }) => requestId === headers['x-request-id']);
  expect(entry).toMatchObject({ level: 'error', err: { message: expect.stringContaining('ECONNREFUSED') } });
});
