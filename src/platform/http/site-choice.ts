import { z } from 'zod';

export const SITE_HINT = "A site's key. The default site if absent.";

/** What the query of any call about a site may hold. The guard reads it, and a route's own query extends it. */
export const SiteChoice = z.strictObject({ site: z.string().optional().describe(SITE_HINT) });
