/** What a server's statements assume of their connection, and how it is arranged with and without a pooler. */
import { promisify } from 'node:util';
import pg from 'pg';
import { searchPathOf } from './schema.js';
import { codeOf } from './startup-error.js';

type Settings = readonly (readonly [name: string, value: string])[];
type Callback = (error: Error | null | undefined, result?: unknown) => void;

/** A timeout in the driver only closes the connection, which Postgres overlooks until the query ends unless told to check. */
const CHECK_CONNECTION = ['client_connection_check_interval', `'1s'`] as const;
const INVALID_VALUE = '22023';

/** A pooler greets its clients with a process id of its own making. */
export async function isPooled(client: pg.ClientBase & { processID?: number }): Promise<boolean> {
  const { rows } = await client.query<{ id: number }>('SELECT pg_backend_pid() AS id');
  return rows[0]?.id !== client.processID;
}

/** Prisma's adapter takes every timestamp to be ISO and in UTC, and raw queries name no schema. */
export async function applySettings(client: pg.ClientBase, schema: string): Promise<void> {
  const settings: Settings = [
    ['search_path', searchPathOf(schema)],
    ['TimeZone', 'UTC'],
    ['DateStyle', 'ISO'],
    ...((await canCheckConnection(client)) ? [CHECK_CONNECTION] : []),
  ];
  if (await isPooled(client)) sendWithEachTransaction(client, settings);
  else await client.query(settings.map(([name, value]) => `SET ${name} = ${value}`).join('; '));
}

/** On Windows, Postgres cannot. */
async function canCheckConnection(client: pg.ClientBase): Promise<boolean> {
  try {
    await client.query(`SELECT set_config('${CHECK_CONNECTION[0]}', ${CHECK_CONNECTION[1]}, true)`);
    return true;
  } catch (error) {
    if (codeOf(error) === INVALID_VALUE) return false;
    throw error;
  }
}

/**
 * A pooler lends out its connections a transaction at a time. What was set for a session would be missing from our next
 * statement, and would lead another client's to our tables. So the settings travel with the first statement of each
 * transaction, in the same round trip, and end with it.
 */
function sendWithEachTransaction(client: pg.ClientBase, settings: Settings): void {
  const begin = ['BEGIN', ...settings.map(([name, value]) => `SET LOCAL ${name} = ${value}`)].join('; ');
  const calls = settings.map(
    ([name, value]) => `set_config('${name}', '${value.replaceAll("'", '')}', true)`,
  );
  const prelude = `SELECT WHERE concat(${calls.join(', ')}) = ''`;
  const enqueue = client.query.bind(client) as (query: pg.Submittable) => unknown;

  const send = (given: string | pg.QueryConfig, values: unknown[] | undefined, callback: Callback): void => {
    const config = {
      values,
      ...(typeof given === 'string' ? { text: given } : given),
      queryMode: 'extended',
    };
    const query = new pg.Query(config, (error, results: unknown) => {
      callback(error, Array.isArray(results) ? results.at(-1) : results);
    });
    const submit = query.submit.bind(query);
    // Only by the time that it is sent has the statement before it wholly ended.
    query.submit = (connection): void => {
      if (client.getTransactionStatus() !== 'I') {
        submit(connection);
      } else if (config.text === 'BEGIN') {
        connection.query(begin);
      } else {
        // Until the Sync that ends `submit`, Postgres takes all statements for one transaction.
        connection.stream.cork();
        connection.parse({ name: '', text: prelude, types: [] }, true);
        connection.bind({}, true);
        connection.execute({}, true);
        submit(connection);
        connection.stream.uncork();
      }
    };
    enqueue(query);
  };

  // The pool passes a callback, and Prisma's transactions want a promise.
  const query = (config: string | pg.QueryConfig, values?: unknown[], callback?: Callback): unknown => {
    if (callback === undefined) return promisify(send)(config, values);
    send(config, values, callback);
    return undefined;
  };
  client.query = query as pg.ClientBase['query'];
}
