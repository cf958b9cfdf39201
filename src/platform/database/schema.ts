/** Which schema holds an installation, and making and emptying one. */
import pg from 'pg';
import { messageOf, StartupError } from './startup-error.js';

export const OWN_SCHEMA = 'masterpage';
/** Where version 0.1.0 installed itself, beside whatever else was there. */
export const SHARED_SCHEMA = 'public';
export const HISTORY_TABLE = '_prisma_migrations';

/** Version 0.1.0 served nothing before it had applied this one. With fewer, its first start was refused. */
const LAST_SHARED_MIGRATION = '20261220115000_pushes';

/** `"$user"` stands for the schema that is named like the role, and by default comes first. */
const SEARCH_PATHS = { usual: '"$user", public', publicFirst: 'public, "$user"' };

export interface SchemaObject {
  /** As DROP and ALTER spell it. */
  readonly type: string;
  readonly name: string;
  /** Quoted, with its schema, and for a function with its parameters. */
  readonly identity: string;
}

export const quoted = (name: string): string => pg.escapeIdentifier(name);

/** Temporary tables come first unless they are named, and a pooler's connection may have another client's. */
export const searchPathOf = (schema: string): string => `${quoted(schema)}, pg_temp`;

/** The installation's schema, or the one that it will get. It reads no table of another application. */
export async function findSchema(client: pg.ClientBase | pg.Pool): Promise<string> {
  const { rowCount } = await client.query(`
    SELECT FROM pg_constraint JOIN pg_namespace n ON n.oid = connamespace
    WHERE conname = 'installation_one_row_check' AND nspname = '${SHARED_SCHEMA}'`);
  if (rowCount === 0 || (await hasHistory(client, OWN_SCHEMA)) || !(await hasHistory(client, SHARED_SCHEMA)))
    return OWN_SCHEMA;
  const served = await client.query(
    `SELECT FROM ${SHARED_SCHEMA}.${HISTORY_TABLE} WHERE migration_name = '${LAST_SHARED_MIGRATION}'`,
  );
  return served.rowCount === 0 ? OWN_SCHEMA : SHARED_SCHEMA;
}

export async function hasHistory(client: pg.ClientBase | pg.Pool, schema: string): Promise<boolean> {
  const { rowCount } = await client.query(
    'SELECT FROM pg_catalog.pg_tables WHERE schemaname = $1 AND tablename = $2',
    [schema, HISTORY_TABLE],
  );
  return rowCount !== 0;
}

/** Makes the schema, or accepts an empty one that was made for Masterpage. Resolves to whether it made it. */
export async function claimSchema(client: pg.Client, schema: string): Promise<boolean> {
  const { rows } = await client.query<{ role: string; database: string; isThere: boolean; may: boolean }>(
    `SELECT quote_ident(current_user) AS role, quote_ident(current_database()) AS database, n.oid IS NOT NULL AS "isThere",
       coalesce(has_schema_privilege(n.oid, 'CREATE') AND has_schema_privilege(n.oid, 'USAGE'),
         has_database_privilege(current_database(), 'CREATE')) AS may
     FROM (SELECT) one LEFT JOIN pg_namespace n ON nspname = $1`,
    [schema],
  );
  const { role, database, isThere, may } = rows[0] as (typeof rows)[number];
  if (!may) {
    const remedy = isThere
      ? `ALTER SCHEMA ${schema} OWNER TO ${role}`
      : `CREATE SCHEMA ${schema} AUTHORIZATION ${role}`;
    throw new StartupError(
      `Masterpage keeps its tables in the schema "${schema}", which the user ${role} may not ${isThere ? 'create tables in' : 'create'}. Have the owner of the database ${database} run: ${remedy}`,
    );
  }
  const [stranger] = await listObjects(client, schema);
  if (stranger !== undefined)
    throw new StartupError(
      `Masterpage needs the schema "${schema}" to itself, but it holds the ${stranger.type} ${stranger.name}. Move that elsewhere, or give Masterpage another database.`,
    );
  if (isThere) return false;
  await client.query(`CREATE SCHEMA ${quoted(schema)}`);
  await changeSearchPath(client, schema, SEARCH_PATHS.usual, `TO ${SEARCH_PATHS.publicFirst}`);
  return true;
}

/** Undoes `claimSchema`, once the schema is empty. */
export async function dropSchema(client: pg.Client, schema: string): Promise<void> {
  await client.query(`DROP SCHEMA ${quoted(schema)}`);
  await changeSearchPath(client, schema, SEARCH_PATHS.publicFirst, 'TO DEFAULT');
}

/** An application whose role is named like the schema would otherwise find Masterpage's tables in place of its own. */
async function changeSearchPath(client: pg.Client, schema: string, from: string, to: string): Promise<void> {
  const { rows } = await client.query<{ database: string }>(
    `SELECT current_database() AS database FROM pg_settings WHERE name = 'search_path' AND current_user = $1
     AND $2 = coalesce((
       SELECT substring(entry FROM '^search_path=(.*)') FROM pg_db_role_setting, unnest(setconfig) entry
       WHERE setrole = quote_ident(current_user)::regrole AND entry LIKE 'search_path=%'
         AND setdatabase = (SELECT oid FROM pg_database WHERE datname = current_database())), reset_val)`,
    [schema, from],
  );
  for (const { database } of rows)
    await client.query(`ALTER ROLE CURRENT_USER IN DATABASE ${quoted(database)} SET search_path ${to}`);
}

/** Tables come first, and stand for their indexes and sequences too. */
export async function listObjects(client: pg.Client, schema: string): Promise<SchemaObject[]> {
  const { rows } = await client.query<SchemaObject>(
    `SELECT o.type, o.identity, coalesce(p.proname::text, trim('"' FROM o.name), o.identity) AS name
     FROM pg_depend d CROSS JOIN pg_identify_object(d.classid, d.objid, 0) o
     LEFT JOIN pg_proc p ON p.tableoid = d.classid AND p.oid = d.objid
     WHERE d.refclassid = 'pg_namespace'::regclass AND d.refobjid = to_regnamespace($1) AND d.deptype = 'n'
       AND NOT EXISTS (
         SELECT FROM pg_depend part WHERE part.classid = d.classid AND part.objid = d.objid AND part.objsubid = 0
           AND (part.deptype = 'i' OR part.deptype = 'a' AND o.type = 'sequence'))
     ORDER BY o.type <> 'table', o.type, o.identity`,
    [quoted(schema)],
  );
  return rows;
}

export async function moveToOwnSchema(client: pg.Client, objects: readonly SchemaObject[]): Promise<void> {
  await claimSchema(client, OWN_SCHEMA);
  await client.query(
    objects.map(({ type, identity }) => `ALTER ${type} ${identity} SET SCHEMA ${OWN_SCHEMA}`).join(';'),
  );
}

/** It takes along nothing that another application has built on them, and fails instead. */
export async function dropObjects(client: pg.Client, objects: readonly SchemaObject[]): Promise<void> {
  for (const type of new Set(objects.map((object) => object.type))) {
    const identities = objects.filter((object) => object.type === type).map(({ identity }) => identity);
    await client.query(`DROP ${type} ${identities.join(', ')}`).catch((error: unknown) => {
      const { detail = '' } = error as { detail?: string };
      throw new StartupError(`Cannot remove Masterpage's tables: ${messageOf(error)}. ${detail}`, {
        cause: error,
      });
    });
  }
}

/**
 * Default privileges, such as Supabase's, open every new table to other roles. This takes from the named tables, their
 * sequences and a schema of Masterpage's own all that was granted to such a role, or to PUBLIC. A grant to any other
 * role was made on purpose, and stays.
 */
export async function revokeDefaultGrants(
  client: pg.Client,
  schema: string,
  tables: ReadonlySet<string>,
): Promise<void> {
  const { rows } = await client.query<{ statement: string }>(
    `WITH tables AS (SELECT oid FROM pg_class WHERE relnamespace = $1::regnamespace AND relname = ANY ($2) AND relkind <> 'i'),
     objects AS (
       SELECT 'TABLE ' || oid::regclass AS object, relowner AS owner, relacl AS grants FROM pg_class
       WHERE oid IN (TABLE tables) OR relkind = 'S' AND oid IN (SELECT objid FROM pg_depend
         WHERE classid = 'pg_class'::regclass AND refclassid = classid AND refobjid IN (TABLE tables))
       UNION ALL SELECT 'SCHEMA ' || oid::regnamespace, nspowner, nspacl FROM pg_namespace
       WHERE oid = $1::regnamespace AND nspname <> '${SHARED_SCHEMA}'),
     defaults AS (
       SELECT 0::oid AS grantee UNION SELECT grantee FROM pg_default_acl, aclexplode(defaclacl)
       WHERE defaclnamespace IN (0, $1::regnamespace, to_regnamespace('${OWN_SCHEMA}')))
     SELECT DISTINCT format('REVOKE ALL ON %s FROM %s CASCADE', object,
       CASE grantee WHEN 0 THEN 'PUBLIC' ELSE grantee::regrole::text END) AS statement
     FROM objects, aclexplode(grants)
     WHERE grantee IN (TABLE defaults) AND grantee <> owner AND grantor = owner AND pg_has_role(owner, 'USAGE')`,
    [schema, [...tables]],
  );
  if (rows.length > 0) await client.query(rows.map(({ statement }) => statement).join(';'));
}
