import { DEFAULT_SITE_KEY } from '../../core/site/site.js';
import type { Work } from '../../core/work/work.js';

/** Whether visitors to this normalised host get the site that `work` is on. */
export async function answersHost({ db, site }: Work, host: string): Promise<boolean> {
  if (site.hosts.includes(host)) return true;
  return site.key === DEFAULT_SITE_KEY && (await db.siteHost.count({ where: { host } })) === 0;
}
