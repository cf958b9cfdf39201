/**
 * A restore is built in a schema of its own, whose tables move to the installation's in one last transaction. It cannot
 * be one transaction throughout, since Postgres refuses an enum's new value until its migration has been committed.
 */
import { setTimeout as delay } from 'node:timers/promises';
import type pg from 'pg';
import { MAIL_JOB } from '../../content/forms/submissions.js';
import { DELIVERY_JOB } from '../../content/webhooks/deliveries.js';
import { connect } from '../../platform/database/connect.js';
import { ownNames, ownObjects } from '../../platform/database/history.js';
import { migrate, MIGRATION_LOCK } from '../../platform/database/migrate.js';
import { APPLICATION_NAME } from '../../platform/database/pool.js';
import {
  dropObjects,
  findSchema,
  hasHistory,
  listObjects,
  moveToOwnSchema,
  OWN_SCHEMA,
  revokeDefaultGrants,
  type SchemaObject,
} from '../../platform/database/schema.js';
import { codeOf, messageOf, StartupError } from '../../platform/database/startup-error.js';
import type { ArchiveReader, Summary } from './archive.js';
import type { Job } from './job.js';
import { load } from './load.js';
import { S3Target } from './media-targets.js';
import { begin, HISTORY_TABLE, listTables, quoted } from './schema.js';

const STAGE = 'masterpage_restore';
const RESTORE_LOCK = 72707402;
const NO_PERMISSION = '42501';
const NOT_SENT = 'It was waiting when a backup was made, and was not sent after the restore.';

export interface Restored extends Summary {
  /** Those that came after the archive's own. */
  readonly migrations: readonly string[];
  readonly mediaStore: string;
  readonly unsentMails: number;
  readonly unsentWebhooks: number;
  /** Scheduled releases whose time has passed, which the first server to start publishes. */
  readonly dueReleases: number;
  /** Null if sign-ins, links and tokens were kept as they were. */
  readonly suspendedTokens: number | null;
}

type Queues = Pick<Restored, 'unsentMails' | 'unsentWebhooks' | 'dueReleases'>;

/**
 * All or nothing. Throws an ArchiveError for what is the archive's fault.
 * `keepsAccess` is for a move, in which nothing can have been revoked since the archive was made.
 */
export async function restore(
  job: Job & { readonly keepsAccess?: boolean },
  archive: ArchiveReader,
): Promise<Restored> {
  const { databaseUrl, signal, progress } = job;
  const client = await connect(databaseUrl, { signal });
  const bucket = S3Target.of(job);
  let isUndoable = false;
  let guard: pg.Client | undefined;
  try {
    guard = await connect(databaseUrl, { signal });
    await excludeOthers(guard);
    await makeStage(client);
    isUndoable = true;
    await migrate(databaseUrl, { signal, schema: STAGE, only: archive.manifest.migrations });
    const summary = await load(client, STAGE, archive, bucket, job);
    progress('Migrating');
    const migrations = await migrate(databaseUrl, { signal, schema: STAGE });

    await begin(client, STAGE);
    const queues = await settleQueues(client);
    const suspendedTokens = job.keepsAccess === true ? null : await closeAccess(client);
    await bucket?.recordOwner(client);
    await swapIn(client);
    // If the answer to a commit is lost, its media may be in use.
    isUndoable = false;
    await client.query('COMMIT');
    return { ...summary, migrations, ...queues, suspendedTokens };
  } catch (error) {
    // It may be in the middle of a COPY.
    client.connection.stream.destroy();
    if (isUndoable) await undo(job, bucket);
    throw error;
  } finally {
    await Promise.all([client.end(), guard?.end()]);
  }
}

/** The lock belongs to a transaction that stays open, since a pooler would pass a session's on to its other clients. */
async function excludeOthers(guard: pg.Client): Promise<void> {
  await begin(guard, STAGE, 'ISOLATION LEVEL READ COMMITTED');
  const { rowCount } = await guard.query(`SELECT WHERE pg_try_advisory_xact_lock(${RESTORE_LOCK})`);
  if (rowCount === 0) throw new StartupError('Another restore into this database is under way.');
}

async function makeStage(client: pg.Client): Promise<void> {
  await begin(client, STAGE);
  await requireVacant(client);
  try {
    // One that was killed leaves its schema behind.
    await client.query(`DROP SCHEMA IF EXISTS ${STAGE} CASCADE; CREATE SCHEMA ${STAGE}; COMMIT`);
  } catch (error) {
    if (codeOf(error) !== NO_PERMISSION) throw error;
    const remedy = "Make the user the database's owner, or GRANT CREATE ON DATABASE.";
    throw StartupError.because('A restore must be able to create a schema', error, remedy);
  }
}

/** What was waiting has most likely been sent since, by the installation that was backed up. */
async function settleQueues(client: pg.Client): Promise<Queues> {
  const { rows } = await client.query<Queues>(
    `WITH ended AS (DELETE FROM masterpage_jobs WHERE kind IN ($2, $3) RETURNING key::uuid),
     mails AS (UPDATE form_mails SET error = $1 WHERE submission_id IN (TABLE ended) RETURNING 1),
     calls AS (UPDATE webhook_deliveries SET error = $1 WHERE id IN (TABLE ended) RETURNING 1)
     SELECT (SELECT count(*)::int FROM mails) AS "unsentMails", (SELECT count(*)::int FROM calls) AS "unsentWebhooks",
       (SELECT count(*)::int FROM releases WHERE status = 'scheduled' AND scheduled_at <= now()) AS "dueReleases"`,
    [NOT_SENT, MAIL_JOB, DELIVERY_JOB],
  );
  return rows[0] as Queues;
}

async function swapIn(client: pg.Client): Promise<void> {
  await client.query('SELECT pg_advisory_xact_lock($1)', [MIGRATION_LOCK]);
  await dropObjects(client, await requireVacant(client));
  await moveToOwnSchema(client, await listObjects(client, STAGE));
  await client.query(`DROP SCHEMA ${STAGE}`);
  await revokeDefaultGrants(client, OWN_SCHEMA, await ownNames(client, OWN_SCHEMA));
}

/** It takes no signal, as it also follows an interruption. */
async function undo({ databaseUrl, warn }: Job, bucket: S3Target | undefined): Promise<void> {
  const left = (await bucket?.undo()) ?? 0;
  if (left > 0) warn(`Up to ${left} of the media files could not be taken out of the bucket again.`);
  try {
    const client = await connect(databaseUrl, { patienceMs: 0 });
    await client.query(`DROP SCHEMA IF EXISTS ${STAGE} CASCADE`).finally(() => client.end());
  } catch (error) {
    warn(`The schema ${STAGE} is left, until the next restore removes it: ${messageOf(error)}`);
  }
}

/**
 * An archive cannot know what was revoked after it was made. So everything that opens a door by a secret alone is
 * ended, but for API tokens, which are suspended until someone vouches for each. Returns how many of those there are.
 */
async function closeAccess(client: pg.Client): Promise<number> {
  await client.query(
    'DELETE FROM sign_ins; DELETE FROM access_links; DELETE FROM preview_links; DELETE FROM visitor_sessions',
  );
  const { rowCount } = await client.query(
    `UPDATE api_tokens SET suspension = 'restore' WHERE suspension IS NULL AND expires_at > now()`,
  );
  return rowCount ?? 0;
}

/** What migrating and starting a server write by themselves. Any other row of any table is somebody's work. */
const INCIDENTAL: Readonly<Partial<Record<string, string>>> = {
  [HISTORY_TABLE]: 'true',
  installation: 'last_change = 0',
  sites: `key = 'default' AND version = 1`,
  items: `type = 'settings' AND version = 1`,
  item_revisions: `key = 'site' AND number = 1`,
  revision_references: `item_type = 'settings'`,
  site_locales: 'position = 0',
  access_links: `kind = 'setup'`,
  audit_entries: `action IN ('link.create', 'sign-in.fail')`,
  throttles: 'true',
  masterpage_jobs: 'true',
};

const MOST_NAMED = 5;
/** The connections of a server that has just stopped take a moment to go. */
const LOOKS = 5;
const BETWEEN_LOOKS_MS = 100;

const REMEDY =
  'Restore into a new one: set MASTERPAGE_DATA to a new folder, or DATABASE_URL to a database without Masterpage.';

/**
 * Throws unless the database has no installation, or one that was never filled and has no server on it. It locks the
 * tables of such a one until the transaction ends, and returns all that it consists of.
 */
async function requireVacant(client: pg.Client): Promise<SchemaObject[]> {
  const schema = await findSchema(client);
  const own = (await hasHistory(client, schema)) ? await ownNames(client, schema) : new Set<string>();
  const others = (await listObjects(client, schema)).map(({ name }) => name).filter((name) => !own.has(name));
  if (schema === OWN_SCHEMA && others.length > 0)
    throw occupied(`the schema "${schema}" holds what is not this Masterpage's (${someOf(others)})`);
  const names = (await listTables(client, schema)).map(({ name }) => name).filter((name) => own.has(name));
  if (names.length === 0) return [];

  // The first look takes no lock, which would hold up a live site.
  await requireUnfilled(client, schema, names);
  await requireNoServer(client);
  await client.query(`LOCK ${names.map((name) => `${schema}.${quoted(name)}`).join(', ')} IN EXCLUSIVE MODE`);
  await requireUnfilled(client, schema, names);
  return ownObjects(client, schema);
}

async function requireUnfilled(client: pg.Client, schema: string, names: readonly string[]): Promise<void> {
  for (const name of names) {
    const { rowCount } = await client.query(
      `SELECT FROM ${schema}.${quoted(name)} WHERE NOT (${INCIDENTAL[name] ?? 'false'}) LIMIT 1`,
    );
    if (rowCount !== 0)
      throw occupied('it holds a site or a user, if only the starter site that a first start loads');
  }
}

function someOf(tables: readonly string[]): string {
  const more = tables.length > MOST_NAMED ? ` and ${tables.length - MOST_NAMED} more` : '';
  return tables.slice(0, MOST_NAMED).join(', ') + more;
}

function occupied(cause: string): StartupError {
  return new StartupError(`The database is not empty: ${cause}. ${REMEDY}`);
}

/**
 * A server keeps the installation's secret and its sites in memory. It shows by its polling, twice a second. Another
 * application may connect as the same user, so it is known by its name or, as version 0.1.0 gave none, by its query.
 */
async function requireNoServer(client: pg.Client): Promise<void> {
  for (let look = 1; look <= LOOKS; look++) {
    await client.query('SELECT pg_stat_clear_snapshot()');
    const { rowCount } = await client.query(`
      SELECT FROM pg_stat_activity
      WHERE datname = current_database() AND usename = session_user AND pid <> pg_backend_pid()
        AND backend_type = 'client backend' AND state_change > clock_timestamp() - interval '5 seconds'
        AND (application_name = '${APPLICATION_NAME}' OR query LIKE '%FROM installation LEFT JOIN changes ON%last_change')`);
    if (rowCount === 0) return;
    await delay(BETWEEN_LOOKS_MS);
  }
  throw new StartupError('A server is using the database. Stop it, restore, and then start it again.');
}
