import { randomBytes } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { newUser } from '../../access/support.js';
import { loadDump } from '../../promises/dump.js';
import { readSample } from '../../promises/samples.js';
import { ADMIN_TOKEN, Client, slots, startApp } from '../../support/app.js';
import { cms, nest } from '../../support/code.js';
import { connectTo, createEmptyDatabase, query } from '../../support/database.js';
import { cleanUp, onCleanUp, spawnMasterpage, temporaryFolder } from '../../support/process.js';
import { startRelay } from '../../support/relay.js';
import {
  archiveOf,
  migrate,
  ordinaryDatabase,
  restoreInto,
  structureOf,
} from '../../transfer/backup/support.js';
import { urlOf } from './helpers.js';

const { NestFactory } = await globalThis.loadNatively('@nestjs/core');
const { default: pg } = await globalThis.loadNatively('pg');
const { migrateAndStart } = await globalThis.loadNatively('../../dist/platform/database/migrate.js');

/** A Prisma application that has come upon many of Masterpage's names. */
const HOST = `SET search_path = public;
  CREATE TYPE role AS ENUM ('customer');
  CREATE TABLE users (name text, role role);
  CREATE TABLE pages (id int);
  CREATE TABLE _prisma_migrations (migration_name text);
  CREATE FUNCTION parent_key(key text) RETURNS text LANGUAGE sql AS 'SELECT key';
  CREATE FUNCTION refuse_revision_update() RETURNS int LANGUAGE sql AS 'SELECT 1';
  INSERT INTO users VALUES ('Ada', 'customer');
  INSERT INTO _prisma_migrations VALUES ('20240101_shop')`;
const PRISMA_LOCK = 72707369;
const ONE_FILE = { only: ['20261220010000_init'] };

afterEach(cleanUp);

async function hostDatabase() {
  const url = await ordinaryDatabase();
  await query(url, HOST);
  return url;
}

/** A role that goes at `cleanUp`, after any database that is made later. */
async function newRole() {
  const name = `role_${randomBytes(6).toString('hex')}`;
  await query(process.env.TEST_RUN_SERVER_URL, `CREATE ROLE ${name} LOGIN PASSWORD '${name}'`);
  onCleanUp(() => query(process.env.TEST_RUN_SERVER_URL, `DROP ROLE ${name}`));
  return { name, on: (url) => Object.assign(new URL(url), { username: name, password: name }).href };
}

/** As the host application would ask, with Postgres's own search path. */
async function askAsHost(url, sql) {
  const client = new pg.Client(url);
  await client.connect();
  return (await client.query(sql).finally(() => client.end())).rows;
}

async function started(databaseUrl) {
  const app = await startApp({ databaseUrl });
  onCleanUp(app.close);
  return app;
}

async function expectToWork(app) {
  await app.client.layout('frame', slots('body'));
  await app.client.page('/hours', 'frame', { body: 'Open at nine' });
  expect(await app.client.html('/hours')).toBe('[Open at nine]');
}

const schemasOf = async (url) =>
  (await query(url, `SELECT schemaname FROM pg_tables WHERE tablename = 'installation'`)).map(
    ({ schemaname }) => schemaname,
  );

describe('beside a host application', () => {
  it("a mounted module needs none of the host's names, its schema or its lock, and backs up and restores", async () => {
    const [url, target] = [await hostDatabase(), await hostDatabase()];
    const [migrating, working] = [await connectTo(url), await connectTo(target)];
    onCleanUp(() => Promise.all([migrating.end(), working.end()]));
    await migrating.query('SELECT pg_advisory_lock($1)', [PRISMA_LOCK]);
    const databaseUrl = Object.assign(new URL(url), { search: 'schema=shop&pgbouncer=true' }).href;
    const options = { databaseUrl, adminToken: ADMIN_TOKEN, starter: false, logLevel: 'silent' };
    @nest.Module({ imports: [cms.MasterpageModule.forRoot(options)] })
    class Host {}
    const host = await NestFactory.create(Host, { logger: false, abortOnError: false });
    onCleanUp(() => host.close());
    await host.listen(0, '127.0.0.1');
    await expectToWork({ client: new Client(await host.getUrl()) });

    // The host's own connection is not taken for a server's.
    await migrate(target);
    await working.query('SELECT 1');
    await restoreInto(target, (await archiveOf(databaseUrl)).bytes);

    expect(await (await started(target)).client.html('/hours')).toBe('[Open at nine]');
    for (const one of [url, target]) {
      expect(await schemasOf(one)).toEqual(['masterpage']);
      expect(await askAsHost(one, 'SELECT *, parent_key(name) FROM users, _prisma_migrations')).toEqual([
        { name: 'Ada', role: 'customer', migration_name: '20240101_shop', parent_key: 'Ada' },
      ]);
    }
  });

  it('nothing is set for a session behind a pooler, where it would reach the host', async () => {
    const url = await hostDatabase();
    const pooler = Object.assign(await startRelay(url), { isPooler: true });
    onCleanUp(async () => pooler.close());
    await migrate(pooler.url);
    const app = await started(pooler.url);

    await expectToWork(app);
    expect(await (await newUser(app, 'editor')).role()).toBe('editor');
    expect(pooler.sent).toContain('SET LOCAL search_path');
    expect(pooler.sent).not.toMatch(
      /SET (search_path|Time ?Zone|DateStyle|client_)|set_config\([^)]*false\)/i,
    );
  });

  it('a role that is itself named masterpage goes on finding its own tables', async () => {
    const url = await urlOf(createEmptyDatabase());
    // Postgres's default leads such a role to the schema of its name.
    const [{ schema }] = await query(url, 'SELECT current_user AS schema');
    await query(url, HOST);

    await expect(migrateAndStart(url, { ...ONE_FILE, schema }, refuse)).rejects.toThrow('Refused');
    expect(await askAsHost(url, 'SHOW search_path')).toEqual([{ search_path: '"$user", public' }]);
    await migrate(url, { ...ONE_FILE, schema });
    expect(await askAsHost(url, 'SELECT id FROM pages UNION SELECT 1')).toEqual([{ id: 1 }]);
  });

  it('what version 0.1.0 made in public moves out if an upgrade needs a name that the host has taken', async () => {
    const url = await ordinaryDatabase();
    await loadDump(url, readSample('0.1.0').dump, 'public');
    await query(url, `CREATE TABLE preview_links AS SELECT 'mine' AS owner`);
    const before = await query(url, 'SELECT email FROM users ORDER BY 1');

    await Promise.all([migrate(url), migrate(url)]);

    expect(await query(url, 'SELECT email FROM masterpage.users ORDER BY 1')).toEqual(before);
    expect(await askAsHost(url, 'TABLE preview_links')).toEqual([{ owner: 'mine' }]);
    await expectToWork({ client: await (await started(url)).newSite() });
  });

  it('what a refused start of version 0.1.0 left in public is not taken for an installation', async () => {
    const url = await ordinaryDatabase();
    await migrate(url, { ...ONE_FILE, schema: 'public' });
    await query(url, 'CREATE TABLE public.users (name text)');

    await migrate(url);

    await expectToWork(await started(url));
  });
});

const refuse = () => Promise.reject(new Error('Refused'));

describe('a first start', () => {
  it('leaves nothing if it is refused after the migrations', async () => {
    const [url, cwd] = [await hostDatabase(), temporaryFolder()];
    const before = await structureOf(url);
    writeFileSync(join(cwd, 'masterpage.config.mjs'), 'export default { misspelt: {} };');

    const nodes = ['1', '2'].map(
      (workers) => spawnMasterpage({ DATABASE_URL: url, MASTERPAGE_WORKERS: workers }, { cwd }).ended,
    );

    const refusal = { code: 1, stderr: expect.stringContaining('has no option "misspelt"') };
    expect(await Promise.all(nodes)).toMatchObject([refusal, refusal]);
    expect(await structureOf(url)).toEqual(before);
  });

  it('leaves nothing if a migration fails', async () => {
    const url = await ordinaryDatabase();
    const only = [...ONE_FILE.only, '20261220070000_site_roles'];

    await expect(migrate(url, { only })).rejects.toThrow('site_roles failed');
    expect(await structureOf(url)).toEqual(['public']);
  });

  it('that is refused takes nothing from a node that is starting or has started', async () => {
    const url = await ordinaryDatabase();
    const refused = () => expect(migrateAndStart(url, ONE_FILE, refuse)).rejects.toThrow('Refused');

    await migrateAndStart(url, ONE_FILE, refused);
    await refused();

    expect(await schemasOf(url)).toEqual(['masterpage']);
  });

  it('says what a user without CREATE needs, and then uses the schema that was made for it', async () => {
    const [role, url] = [await newRole(), await urlOf(createEmptyDatabase())];

    const { message } = await migrate(role.on(url)).catch((error) => error);
    await query(url, message.split('run: ')[1]);
    await expect(migrateAndStart(role.on(url), ONE_FILE, refuse)).rejects.toThrow('Refused');
    expect(await structureOf(url)).toEqual(['masterpage', 'public']);

    await migrate(role.on(url));
    await expectToWork(await started(role.on(url)));
  });
});

describe('another role', () => {
  const reachOf = (url, { name }) =>
    query(
      url,
      `SELECT relname FROM pg_class WHERE relnamespace::regnamespace::text IN ('public', 'masterpage')
         AND relkind IN ('r', 'S') AND has_table_privilege($1, oid, 'SELECT, INSERT, UPDATE, DELETE, TRUNCATE')`,
      [name],
    );
  const byDefault = (action, scope = '') =>
    ['TABLES', 'SEQUENCES', ...(scope ? [] : ['SCHEMAS'])]
      .map((kind) => `ALTER DEFAULT PRIVILEGES ${scope} ${action.replace('?', kind)}`)
      .join(';');

  it('gets nothing from default privileges, after a start or a restore, and keeps what it is given on purpose', async () => {
    const [anon, reporter] = [await newRole(), await newRole()];
    const [url, target] = [await ordinaryDatabase(), await ordinaryDatabase()];
    await query(url, byDefault(`GRANT ALL ON ? TO ${anon.name}`));
    await query(target, byDefault('GRANT ALL ON ? TO PUBLIC'));

    await migrate(url);
    await restoreInto(target, (await archiveOf(url)).bytes);
    await query(url, `GRANT SELECT ON form_submissions TO ${reporter.name}`);
    await migrate(url);

    for (const one of [url, target]) {
      expect(await reachOf(one, anon)).toEqual([]);
      await expect(query(anon.on(one), 'TABLE masterpage.users')).rejects.toThrow('denied for schema');
    }
    expect(await reachOf(url, reporter)).toEqual([{ relname: 'form_submissions' }]);
  });

  it("loses its grants on what version 0.1.0 made in public, and keeps those on the host's tables", async () => {
    const [anon, former] = [await newRole(), await newRole()];
    const url = await ordinaryDatabase();
    await loadDump(url, readSample('0.1.0').dump, 'public');
    await query(
      url,
      `${byDefault(`GRANT ALL ON ? TO ${anon.name}`, 'IN SCHEMA public')}; CREATE TABLE bookings (id int);
       GRANT ALL ON ALL TABLES IN SCHEMA public TO ${anon.name}, ${former.name};
       GRANT ALL ON ALL SEQUENCES IN SCHEMA public TO ${anon.name}, ${former.name}`,
    );

    await migrate(url);
    await query(url, `GRANT ALL ON users TO ${anon.name}`);
    await migrate(url);

    expect(await schemasOf(url)).toEqual(['public']);
    for (const role of [anon, former]) expect(await reachOf(url, role)).toEqual([{ relname: 'bookings' }]);
  });
});

it('backs up what version 0.1.0 made in public, and restores it in place of an unfilled one there', async () => {
  const { dump } = readSample('0.1.0');
  const [url, target] = [await ordinaryDatabase(), await ordinaryDatabase()];
  await loadDump(url, dump, 'public');
  await migrate(target, { schema: 'public', only: dump.match(/(?<=^-- migration: ).*/gm) });
  await query(target, 'CREATE TABLE bookings (id int)');
  const { bytes } = await archiveOf(url);

  await expect(restoreInto(url, bytes)).rejects.toThrow('it holds a site');
  await restoreInto(target, bytes);

  expect(await query(target, `SELECT tablename FROM pg_tables WHERE schemaname = 'public'`)).toEqual([
    { tablename: 'bookings' },
  ]);
  const emails = 'SELECT email FROM users ORDER BY 1';
  expect(await query(target, emails)).toEqual(await query(url, emails));
});
