import { randomBytes } from 'node:crypto';
import type { Client, QueryResultRow } from 'pg';

const { default: pg } = await globalThis.loadNatively('pg');

export interface TestDatabase {
  url: string;
  drop(): Promise<void>;
}

/** A fresh, migrated database. Any that are not dropped go at the end of the run. */
export function createTestDatabase(): Promise<TestDatabase> {
  return createDatabase(`TEMPLATE ${fromSetup('TEST_RUN_TEMPLATE')}`);
}

/** A database with no tables. `options` is the tail of CREATE DATABASE. */
export function createEmptyDatabase(options = `ENCODING 'UTF8'`): Promise<TestDatabase> {
  return createDatabase(`TEMPLATE template0 ${options}`);
}

/** A connection on which a table needs no schema, whether the installation has its own or is in `public`. */
export async function connectTo(url: string): Promise<Client> {
  const client = new pg.Client({ connectionString: url, options: '-c search_path=masterpage,public' });
  await client.connect();
  return client;
}

/** Runs SQL on a connection of its own, and returns the rows. */
export async function query<Row extends QueryResultRow = Record<string, unknown>>(
  url: string,
  sql: string,
  values: unknown[] = [],
): Promise<Row[]> {
  const client = await connectTo(url);
  try {
    return (await client.query<Row>(sql, values)).rows;
  } finally {
    await client.end();
  }
}

async function createDatabase(options: string): Promise<TestDatabase> {
  const serverUrl = fromSetup('TEST_RUN_SERVER_URL');
  const name = `${fromSetup('TEST_RUN_TEMPLATE')}_${randomBytes(6).toString('hex')}`;
  await query(serverUrl, `CREATE DATABASE ${name} ${options}`);

  const url = new URL(serverUrl);
  url.pathname = name;
  return {
    url: url.href,
    async drop() {
      await query(serverUrl, `DROP DATABASE IF EXISTS ${name} WITH (FORCE)`);
    },
  };
}

function fromSetup(name: string): string {
  const value = process.env[name];
  if (!value) throw new Error(`${name} is not set: run jest with this project's jest.config.js.`);
  return value;
}
