import type pg from 'pg';

/**
 * An archive cannot know what was revoked after it was made. So everything that opens a door by a secret alone is
 * ended, but for API tokens, which are suspended until someone vouches for each. Returns how many of those there are.
 */
export async function closeAccess(client: pg.Client): Promise<number> {
  await client.query(
    'DELETE FROM sign_ins; DELETE FROM access_links; DELETE FROM preview_links; DELETE FROM visitor_sessions',
  );
  const { rowCount } = await client.query(
    `UPDATE api_tokens SET suspension = 'restore' WHERE suspension IS NULL AND expires_at > now()`,
  );
  return rowCount ?? 0;
}
