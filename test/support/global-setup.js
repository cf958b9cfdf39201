import { randomBytes } from 'node:crypto';
import { mkdtemp, rm } from 'node:fs/promises';
import { register } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import globalTeardown from './global-teardown.js';

register('../../scripts/lib/typescript-hooks.js', import.meta.url);

/** Provides one Postgres server for the run, with a migrated template that `createTestDatabase` copies. */
export default async function globalSetup() {
  const cleanups = (globalThis.testRunCleanups = []);
  try {
    const serverUrl = process.env.TEST_DATABASE_URL || (await startServer(cleanups));
    process.env.TEST_RUN_TEMPLATE = await createTemplate(serverUrl, cleanups);
    process.env.TEST_RUN_SERVER_URL = serverUrl;
    // No test may reach the developer's own database by accident.
    delete process.env.DATABASE_URL;
  } catch (error) {
    await globalTeardown();
    throw error;
  }
}

async function startServer(cleanups) {
  const { startEmbeddedPostgres } = await import('../../src/platform/database/embedded/embedded-postgres.js');
  const dataFolder = await mkdtemp(join(tmpdir(), 'masterpage-test-'));
  cleanups.push(() => rm(dataFolder, { recursive: true, force: true }));
  const postgres = await startEmbeddedPostgres({
    dataFolder,
    durable: false,
    settings: { max_connections: '300', full_page_writes: 'off' },
  });
  cleanups.push(() => postgres.stop());
  return postgres.url;
}

async function createTemplate(serverUrl, cleanups) {
  const { connect } = await import('../../src/platform/database/connect.js');
  const { migrate } = await import('../../src/platform/database/migrate.js');
  const client = await connect(serverUrl);
  cleanups.push(() => client.end());

  // Every database of this run starts with this name, so runs can share a server.
  const template = `masterpage_test_${randomBytes(6).toString('hex')}`;
  await client.query(`CREATE DATABASE ${template} TEMPLATE template0 ENCODING 'UTF8'`);
  cleanups.push(async () => {
    const made = await client.query('SELECT datname FROM pg_database WHERE starts_with(datname, $1)', [
      template,
    ]);
    for (const { datname } of made.rows) await client.query(`DROP DATABASE ${datname} WITH (FORCE)`);
  });

  const url = new URL(serverUrl);
  url.pathname = template;
  await migrate(url.href);
  return template;
}
