import { randomUUID } from 'node:crypto';
import pg from 'pg';
import { type ConnectOptions, withClient } from './connect.js';
import {
  checkRecorded,
  CREATE_HISTORY,
  type Migration,
  ownNames,
  ownObjects,
  readHistory,
  readMigrations,
  record,
} from './history.js';
import { LIMIT_SILENCE } from './pool.js';
import {
  claimSchema,
  dropObjects,
  dropSchema,
  findSchema,
  hasHistory,
  HISTORY_TABLE,
  listObjects,
  moveToOwnSchema,
  OWN_SCHEMA,
  revokeDefaultGrants,
  searchPathOf,
  SHARED_SCHEMA,
} from './schema.js';
import { codeOf, messageOf, StartupError } from './startup-error.js';

interface MigrateOptions extends ConnectOptions {
  /** A folder laid out like prisma/migrations, which is the default. */
  folder?: string;
  /** The names of the migrations to apply, if not all. */
  only?: readonly string[];
  /** Where the tables go, if not in the installation's schema. */
  schema?: string;
}

interface Migrated {
  /** The names of the migrations that this call applied. */
  readonly applied: string[];
  /** Keeps a new installation, whatever fails later. It is for a server that takes writes before it has wholly started. */
  readonly keep: () => Promise<void>;
}

const OLDEST_POSTGRES = 15;

/** It is not Prisma's, so that neither Masterpage nor a host application waits for the other's migrations. */
export const MIGRATION_LOCK = 72707400;
/** The lock that `prisma migrate` and version 0.1.0 take. */
const SHARED_MIGRATION_LOCK = 72707369;
/** Postgres's errors for a table, a type and a function that exist already. */
const NAME_TAKEN = ['42P07', '42710', '42723'];

/**
 * Applies the migrations that the database lacks, records them as `prisma migrate deploy` does, and returns
 * their names. Any number of processes may call it at once. Every refusal is a StartupError.
 */
export function migrate(url: string, options: MigrateOptions = {}): Promise<string[]> {
  return migrateAndStart(url, options, ({ applied }) => Promise.resolve(applied));
}

/** Migrates, and calls `start`. If either fails, a new installation is removed again, unless another start needs it. */
export async function migrateAndStart<Started>(
  url: string,
  options: MigrateOptions,
  start: (migrated: Migrated) => Promise<Started>,
): Promise<Started> {
  const run = new Run(url, options);
  const keep = (): Promise<void> => run.endTrial((client) => writeTrial(client, undefined));
  try {
    const started = await start({ applied: await run.migrate(), keep });
    await keep();
    return started;
  } finally {
    await run.endTrial(leaveTrial);
  }
}

interface ServerFacts {
  majorVersion: number;
  encoding: string;
}

/** Throws a StartupError for a database that Masterpage cannot run on. */
export function checkServer({ majorVersion, encoding }: ServerFacts): void {
  if (majorVersion < OLDEST_POSTGRES) {
    throw new StartupError(
      `The database runs Postgres ${majorVersion}, and Masterpage needs ${OLDEST_POSTGRES} or later.`,
    );
  }
  if (encoding !== 'UTF8') {
    throw new StartupError(
      `The database's encoding is ${encoding}. Create one with ENCODING 'UTF8' TEMPLATE template0.`,
    );
  }
}

/** One process's part in migrating a database. */
class Run {
  readonly #id = randomUUID();
  #isOnTrial = false;

  constructor(
    private readonly url: string,
    private readonly options: MigrateOptions,
  ) {}

  async migrate(): Promise<string[]> {
    const { folder, only, signal } = this.options;
    const migrations = (await readMigrations(folder)).filter(({ name }) => only?.includes(name) ?? true);
    return withClient(this.url, this.options, async (client) => {
      const { rows } = await client.query<ServerFacts>(`
        SELECT current_setting('server_version_num')::int / 10000 AS "majorVersion",
          current_setting('server_encoding') AS encoding`);
      rows.forEach(checkServer);
      const applied = [];
      for (let name; (name = await this.#applyNext(client, migrations)) !== undefined;) applied.push(name);
      return applied;
    }).catch((error: unknown) => {
      signal?.throwIfAborted();
      if (error instanceof StartupError) throw error;
      throw new StartupError(`Cannot set up the database's tables: ${messageOf(error)}.`, { cause: error });
    });
  }

  /** Only the first call counts. It takes no signal, as it also follows an interruption. */
  async endTrial(end: (client: pg.Client, schema: string, start: string) => Promise<void>): Promise<void> {
    if (!this.#isOnTrial) return;
    this.#isOnTrial = false;
    // If it fails, this start stays listed, like one that was killed, so the installation is kept.
    await withClient(this.url, { patienceMs: 0 }, async (client) => {
      await end(client, await this.#begin(client), this.#id);
      await client.query('COMMIT');
    }).catch(() => undefined);
  }

  /** Resolves to the schema. Everything here, the locks too, lasts for one transaction, since behind a pooler nothing else does. */
  async #begin(client: pg.Client): Promise<string> {
    await client.query(`BEGIN ISOLATION LEVEL READ COMMITTED; ${LIMIT_SILENCE};
      SET LOCAL statement_timeout = 0; SET LOCAL lock_timeout = 0; SELECT pg_advisory_xact_lock(${MIGRATION_LOCK})`);
    const schema = this.options.schema ?? (await findSchema(client));
    await client.query(`SET LOCAL search_path = ${searchPathOf(schema)}`);
    if (schema === SHARED_SCHEMA)
      await client.query(`SELECT pg_advisory_xact_lock(${SHARED_MIGRATION_LOCK})`);
    return schema;
  }

  async #applyNext(client: pg.Client, migrations: Migration[]): Promise<string | undefined> {
    const schema = await this.#begin(client);
    if (!(await hasHistory(client, schema))) {
      const madeSchema = await claimSchema(client, schema);
      await client.query(CREATE_HISTORY);
      await writeTrial(client, { starts: [], madeSchema });
    }
    this.#isOnTrial = await joinTrial(client, this.#id);
    const history = await readHistory(client, schema);
    for (const recorded of history) checkRecorded(recorded, migrations);
    const next = migrations.find(({ name }) => !history.some((recorded) => recorded.name === name));
    try {
      if (next !== undefined) {
        await client.query(`SAVEPOINT migration; ${next.sql}`);
        await record(client, next);
      }
      await revokeDefaultGrants(client, schema, await ownNames(client, schema, migrations));
      await client.query('COMMIT');
      return next?.name;
    } catch (error) {
      if (next === undefined) throw error;
      const mayMove = schema !== OWN_SCHEMA && this.options.schema === undefined;
      if (mayMove && NAME_TAKEN.includes(codeOf(error) ?? '')) {
        // Another application has a name that this version needs, so the installation leaves `public`.
        await client.query('ROLLBACK TO migration');
        await moveToOwnSchema(client, await ownObjects(client, schema));
        await client.query('COMMIT');
        return this.#applyNext(client, migrations);
      }
      throw new StartupError(`Migration ${next.name} failed and was undone: ${messageOf(error)}.`, {
        cause: error,
      });
    }
  }
}

/**
 * A new installation is on trial until a server has started on it. A comment on its history table lists the starts that
 * are under way: the first to succeed removes the comment, and the last to be refused removes the installation.
 * Every function here needs the migration lock, and the schema as its search path.
 */

const PREFIX = 'Masterpage is starting for the first time: ';

interface Trial {
  /** One that was killed stays listed, since it may have taken writes. */
  readonly starts: readonly string[];
  readonly madeSchema: boolean;
}

/** Resolves to whether the installation is on trial. */
async function joinTrial(client: pg.Client, start: string): Promise<boolean> {
  const trial = await readTrial(client);
  if (trial?.starts.includes(start) === false)
    await writeTrial(client, { ...trial, starts: [...trial.starts, start] });
  return trial !== undefined;
}

async function leaveTrial(client: pg.Client, schema: string, start: string): Promise<void> {
  const trial = await readTrial(client);
  if (trial?.starts.includes(start) !== true) return;
  const starts = trial.starts.filter((other) => other !== start);
  if (starts.length > 0) return writeTrial(client, { ...trial, starts });
  await dropObjects(client, await listObjects(client, schema));
  if (trial.madeSchema) await dropSchema(client, schema);
}

async function readTrial(client: pg.Client): Promise<Trial | undefined> {
  const { rows } = await client.query<{ comment: string | null }>(
    `SELECT obj_description(to_regclass('${HISTORY_TABLE}'), 'pg_class') AS comment`,
  );
  const comment = rows[0]?.comment ?? '';
  return comment.startsWith(PREFIX) ? (JSON.parse(comment.slice(PREFIX.length)) as Trial) : undefined;
}

async function writeTrial(client: pg.Client, trial: Trial | undefined): Promise<void> {
  const comment = trial === undefined ? 'NULL' : pg.escapeLiteral(PREFIX + JSON.stringify(trial));
  await client.query(`COMMENT ON TABLE ${HISTORY_TABLE} IS ${comment}`);
}
