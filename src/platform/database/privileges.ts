import type pg from 'pg';
import { OWN_SCHEMA, SHARED_SCHEMA } from './schema.js';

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
