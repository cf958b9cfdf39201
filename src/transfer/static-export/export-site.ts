import { Database } from '../../platform/database/database.js';
import { areGuardsInUse } from '../../platform/database/guards-in-use.js';
import { StartupError } from '../../platform/database/startup-error.js';
import type { Paths } from './addresses.js';
import { Crawl, type CrawlParts } from './crawl.js';
import type { FindingLists } from './findings.js';
import { hasChangedSince, takeInventory } from './inventory.js';
import type { OutputFolder } from './output-folder.js';
import { Visitor } from './visitor.js';

const TRIES = 3;

export interface ExportJob extends Paths, Pick<CrawlParts, 'progress'> {
  /** Of a running server, with an administrator's token and its database. */
  readonly origin: string;
  readonly token: string;
  readonly databaseUrl: string;
  readonly site: string;
  /** False if the server was started for this without a word on guards. */
  readonly namesGuards?: boolean;
  readonly signal: AbortSignal;
}

export interface Exported {
  readonly folder: string;
  readonly site: string;
  /** What the sitemap, the feeds and canonical links name. Null if the site has neither origin nor host. */
  readonly origin: string | null;
  readonly pages: number;
  readonly redirects: number;
  /** Those two included. */
  readonly files: number;
  /** Whether nothing was published while the files were made. */
  readonly consistent: boolean;
  readonly findings: FindingLists;
}

/** Writes what visitors get. If the site is published to meanwhile it starts again, a few times. */
export async function exportSite(job: ExportJob, folder: OutputFolder): Promise<Exported> {
  const database = new Database(job.databaseUrl);
  const visitor = new Visitor(job.origin, job.signal);
  try {
    if (job.namesGuards === false && (await areGuardsInUse(database.client)))
      throw new StartupError(
        'The application has guards before its pages, and the export would pass them by. Give the same "guards" in masterpage.config.js.',
      );
    for (let tries = 1; ; tries++) {
      const inventory = await takeInventory(database, job.site);
      await visitor.reach(inventory.change, job.token);
      await folder.startOver();
      const crawl = new Crawl(inventory, { ...job, visitor, folder });
      await crawl.run();
      const consistent = !(await hasChangedSince(database, inventory));
      if (!consistent && tries < TRIES) continue;
      await folder.commit();
      const { site, origin } = inventory;
      const counts = { ...crawl.counts, files: folder.size };
      const findings = crawl.findings.toLists();
      return { folder: folder.path, site: site.key, origin, ...counts, consistent, findings };
    }
  } finally {
    visitor.close();
    await Promise.all([folder.close(), database.close()]);
  }
}
