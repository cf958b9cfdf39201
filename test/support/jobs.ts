import { query } from './database.js';

/** Makes the waiting jobs of a kind due, as no test can wait for their time. `also` sets further columns. */
export async function makeJobsDue(databaseUrl: string, kind: string, also = ''): Promise<void> {
  await query(databaseUrl, `UPDATE masterpage_jobs SET run_at = now() ${also} WHERE kind = $1`, [kind]);
}

/** Has the scheduler look again, after a test has changed the time of a release in the database. */
export async function noteSchedules(databaseUrl: string): Promise<void> {
  await query(
    databaseUrl,
    `INSERT INTO masterpage_jobs (kind, key, lane, run_at)
     SELECT DISTINCT 'scheduled-releases', site_id::text, site_id::text, now() FROM releases WHERE status = 'scheduled'
     ON CONFLICT (kind, key) DO UPDATE SET run_at = now(), attempts = 0`,
  );
}
