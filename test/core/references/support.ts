import { query } from '../../support/database.js';

/** Each user as a line, such as "page /about live draft". */
export async function usersOf(site, address) {
  const users = await site.all(`/api/${address}/used-by?limit=3`);
  return users.map((user) =>
    [user.type, user.name, ...['live', 'draft', 'scheduled'].filter((state) => user[state])].join(' '),
  );
}

/** Leaves the table as the migration does, with only what is known without parsing. */
export function forgetParsedReferences(databaseUrl) {
  return query(
    databaseUrl,
    `UPDATE revision_references SET is_complete = false, targets = ARRAY(
       SELECT target FROM unnest(targets) target
       WHERE target ~ '^(component|asset|theme):' OR target IN (SELECT id::text FROM layouts))`,
  );
}

export function storedReferences(databaseUrl) {
  return query(
    databaseUrl,
    `SELECT revision_id, item_type, is_complete, ARRAY(SELECT unnest(targets) ORDER BY 1) AS targets FROM revision_references ORDER BY 1`,
  );
}
