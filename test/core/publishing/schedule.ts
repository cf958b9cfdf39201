import { eventually } from '../../support/app.js';
import { query } from '../../support/database.js';
import { noteSchedules } from '../../support/jobs.js';

export const inHours = (hours) => new Date(Date.now() + hours * 3_600_000).toISOString();

/** Brings a release's time forward, and expects the scheduler to publish it. */
export async function letGoLive({ app, site }, { id }) {
  await query(app.databaseUrl, 'UPDATE releases SET scheduled_at = now() WHERE id = $1', [id]);
  await noteSchedules(app.databaseUrl);
  const release = await eventually(async () => {
    const now = await site.get(`/api/releases/${id}`);
    expect(now.status).not.toBe('scheduled');
    return now;
  });
  expect(release).toMatchObject({ status: 'published', failure: null });
  // The release can be read a moment before the server serves it. A write answers only once it has caught up.
  await site.ok('patch', `/api/sites/${site.key ?? 'default'}`, {});
}
