/**
 * A new installation is on trial until a server has started on it. A comment on its history table lists the starts that
 * are under way: the first to succeed removes the comment, and the last to be refused removes the installation.
 * Every function here needs the migration lock, and the schema as its search path.
 */
import pg from 'pg';
import { dropObjects, dropSchema, HISTORY_TABLE, listObjects } from './schema.js';

const PREFIX = 'Masterpage is starting for the first time: ';

interface Trial {
  /** One that was killed stays listed, since it may have taken writes. */
  readonly starts: readonly string[];
  readonly madeSchema: boolean;
}

export async function openTrial(client: pg.Client, madeSchema: boolean): Promise<void> {
  await writeTrial(client, { starts: [], madeSchema });
}

/** Resolves to whether the installation is on trial. */
export async function joinTrial(client: pg.Client, start: string): Promise<boolean> {
  const trial = await readTrial(client);
  if (trial?.starts.includes(start) === false)
    await writeTrial(client, { ...trial, starts: [...trial.starts, start] });
  return trial !== undefined;
}

export async function passTrial(client: pg.Client): Promise<void> {
  await writeTrial(client, undefined);
}

export async function leaveTrial(client: pg.Client, schema: string, start: string): Promise<void> {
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
