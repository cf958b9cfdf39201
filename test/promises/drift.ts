// Prisma's own comparison, by the WebAssembly build of its schema engine. The native one is a download.
import { readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { PROJECT_ROOT } from '../support/process.js';

const { PrismaPg } = await globalThis.loadNatively('@prisma/adapter-pg');
const { bindMigrationAwareSqlAdapterFactory, ColumnTypeEnum } = await globalThis.loadNatively(
  '@prisma/driver-adapter-utils',
);
const { default: pg } = await globalThis.loadNatively('pg');
const { SchemaEngine } = await loadEngine();

const TYPE_IDS = { char: 18, text: 25, names: 1003, texts: 1009 };

/** The adapter knows neither "char" nor lists of names, which the engine reads from Postgres's catalog. */
async function catalogAdapter(pool) {
  const factory = new PrismaPg(pool, { schema: 'masterpage' });
  const adapter = await factory.connect();
  const [query, queryRaw] = [pool.query.bind(pool), adapter.queryRaw.bind(adapter)];
  const charColumns = new Set();
  pool.query = async (...args) => {
    const result = await query(...args);
    for (const field of result.fields ?? []) {
      if (field.dataTypeID === TYPE_IDS.names) field.dataTypeID = TYPE_IDS.texts;
      if (field.dataTypeID !== TYPE_IDS.char) continue;
      field.dataTypeID = TYPE_IDS.text;
      charColumns.add(field.name);
    }
    return result;
  };
  adapter.queryRaw = async (sql) => {
    charColumns.clear();
    const result = await queryRaw(sql);
    for (const name of charColumns)
      result.columnTypes[result.columnNames.indexOf(name)] = ColumnTypeEnum.Character;
    return result;
  };
  return bindMigrationAwareSqlAdapterFactory(Object.assign(factory, { connect: async () => adapter }));
}

/** The SQL that `prisma migrate dev` would write to bring the database to the schema. Empty if they agree. */
export async function driftOf(databaseUrl) {
  const folder = join(PROJECT_ROOT, 'prisma');
  const files = readdirSync(folder, { recursive: true })
    .filter((path) => path.endsWith('.prisma'))
    .map((path) => ({ path, content: readFileSync(join(folder, path), 'utf8') }));
  const pool = new pg.Pool({ connectionString: databaseUrl, options: '-c search_path=masterpage' });
  try {
    const engine = await SchemaEngine.new(
      { datamodels: files.map(({ path, content }) => [path, content]) },
      () => undefined,
      await catalogAdapter(pool),
    );
    const { exitCode, stdout } = await engine.diff({
      from: { tag: 'schemaDatasource', files, configDir: folder },
      to: { tag: 'schemaDatamodel', files },
      script: true,
      exitCode: true,
      filters: { externalTables: [], externalEnums: [] },
    });
    return exitCode === 0 ? '' : stdout;
  } finally {
    await pool.end();
  }
}

/** The package's own entry imports a .wasm file, which Node 20 cannot. */
async function loadEngine() {
  const name = '@prisma/schema-engine-wasm/schema_engine_bg';
  const bindings = await globalThis.loadNatively(name);
  const bytes = readFileSync(
    join(dirname(createRequire(import.meta.url).resolve(name)), 'schema_engine_bg.wasm'),
  );
  const { instance } = await WebAssembly.instantiate(bytes, { './schema_engine_bg.js': bindings });
  bindings.__wbg_set_wasm(instance.exports);
  instance.exports.__wbindgen_start();
  return bindings;
}
