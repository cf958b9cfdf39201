import { loadSites } from '../../core/site/site.js';
import { type Db, Prisma } from '../../platform/database/database.js';
import { addDeliveries, subscribersOf } from './deliveries.js';
import { FORM_SUBMITTED, type SubmissionPayload } from './webhook.schemas.js';

/** Call it in the transaction that stores the submission. */
export async function queueSubmission(
  db: Db,
  siteKey: string,
  details: Omit<SubmissionPayload['data'], 'site'>,
): Promise<void> {
  const ids = await subscribersOf(db, siteKey, FORM_SUBMITTED);
  if (ids.length === 0) return;
  for (const { key, hosts } of await loadSites(db, Prisma.sql`key = ${siteKey}`)) {
    const data = { site: { key, hosts: [...hosts] }, ...details };
    await addDeliveries(db, ids, { type: FORM_SUBMITTED, timestamp: details.submission.createdAt, data });
  }
}
