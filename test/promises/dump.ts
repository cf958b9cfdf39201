// A database's rows as plain SQL, and back, with neither pg_dump nor psql.
import { query } from '../support/database.js';
import { migrate } from '../transfer/backup/support.js';

const { default: pg } = await globalThis.loadNatively('pg');
const { connect } = await globalThis.loadNatively('../../dist/platform/database/connect.js');
const { listTables, quoted, withColumns } = await globalThis.loadNatively(
  '../../dist/transfer/backup/schema.js',
);
const { findSchema } = await globalThis.loadNatively('../../dist/platform/database/schema.js');

const MIGRATION = '-- migration: ';

/** Every table's rows, as objects, by the table's name. */
export async function rowsOf(url) {
  const selects = (await tablesOf(url)).map(
    ({ name }) => `SELECT '${name}' AS name, ARRAY(SELECT to_jsonb(t) FROM ${quoted(name)} t) AS rows`,
  );
  return Object.fromEntries(
    (await query(url, selects.join(' UNION ALL '))).map(({ name, rows }) => [name, rows]),
  );
}

/** The history of migrations is among the rows, so the file holds their checksums too. */
export async function dumpOf(url) {
  const tables = await tablesOf(url);
  const inserts = [];
  for (const table of tables) {
    const values = table.columns.map((column) => `quote_nullable(${quoted(column)})`).join(` || ', ' || `);
    const rows = await query(
      url,
      `SELECT '  (' || ${values} || ')' AS line FROM ${quoted(table.name)} ORDER BY 1`,
    );
    const lines = rows.map(({ line }) => line).join(',\n');
    inserts.push(
      `into_${table.name} AS (INSERT INTO ${withColumns(table)} OVERRIDING SYSTEM VALUE VALUES\n${lines})`,
    );
  }
  const migrations = await query(url, 'SELECT migration_name AS name FROM _prisma_migrations ORDER BY 1');
  const sequences = await query(
    url,
    'SELECT * FROM pg_sequences WHERE last_value IS NOT NULL ORDER BY sequencename',
  );
  return [
    '-- The rows of a database that has had these migrations.',
    ...migrations.map(({ name }) => MIGRATION + name),
    `TRUNCATE ${tables.map(({ name }) => quoted(name)).join(', ')};`,
    '-- One statement, since foreign keys go in circles and are checked at its end.',
    `WITH ${inserts.join(',\n')}\nSELECT;`,
    ...sequences.map((one) => `SELECT setval(${pg.escapeLiteral(one.sequencename)}, ${one.last_value});`),
    '',
  ].join('\n');
}

/** Leaves an empty database as the dumped one was, without any later migration. */
export async function loadDump(url, sql, schema = undefined) {
  const only = sql
    .split('\n')
    .filter((line) => line.startsWith(MIGRATION))
    .map((line) => line.slice(MIGRATION.length));
  await migrate(url, { only, schema });
  await query(url, sql);
}

/** Columns whose values a migration has moved elsewhere, each with the test that follows them there. */
const MOVED_COLUMNS = {
  // test/core/block-ids.test.ts
  page_contents: ['blocks'],
  // test/platform/jobs/upgrade.test.ts
  webhook_deliveries: ['next_try_at', 'retry_until', 'leased_until'],
  form_mails: ['next_try_at', 'retry_until'],
  // test/transfer/backup/items.test.ts
  forms: ['version'],
  // test/content/media/history.test.ts
  media: [
    ...['type', 'height', 'focal_x', 'focal_y', 'animated', 'has_alpha'],
    ...['version', 'created_by', 'updated_at', 'deleted_at'],
  ],
  // Dropped, not moved: they told running nodes what to forget, and a node that starts reads everything anew.
  changes: ['catalog', 'all_pages', 'path_keys'],
};

/** The same for whole tables. */
const MOVED_TABLES = [
  // test/core/references/upgrade.test.ts
  'component_uses',
  // test/content/upgrade/upgrade.test.ts
  ...['menus', 'strings', 'redirects', 'site_files', 'release_values'],
  // test/content/media/history.test.ts
  'media_folders',
];

/** What `after` lacks of `before`, both from `rowsOf`. It may have more tables, columns and rows. */
export function lossesOf(before, after) {
  return Object.entries(before).flatMap(([table, rows]) => {
    if (after[table] === undefined) return MOVED_TABLES.includes(table) ? [] : [`the table ${table} is gone`];
    const columns = Object.keys(rows[0]).filter((column) => !MOVED_COLUMNS[table]?.includes(column));
    const gone = columns.filter((column) => after[table].some((row) => !(column in row)));
    if (gone.length > 0) return gone.map((column) => `the column ${table}.${column} is gone`);

    const textOf = (row) => JSON.stringify(columns.map((column) => row[column]));
    const kept = new Set(after[table].map(textOf));
    const lost = rows.filter((row) => !kept.has(textOf(row)));
    return lost.length > 0 ? [`${table} has lost or changed ${lost.length} of its rows`] : [];
  });
}

async function tablesOf(url) {
  const client = await connect(url);
  return listTables(client, await findSchema(client)).finally(() => client.end());
}
