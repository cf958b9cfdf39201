import { DEFAULT_CACHE_MEGABYTES, type ServerOptions } from '../../platform/settings/server-options.js';

/** The rest goes to pages as they are stored, from which output is made again without a query. */
const OUTPUT_SHARE = 0.75;
/** Of that rest. */
const RECORDS_SHARE = 0.2;

/** How many bytes each cache may hold. */
export function memoryShares(options: ServerOptions): Record<'output' | 'pages' | 'records', number> {
  const all = (options.cacheMegabytes ?? DEFAULT_CACHE_MEGABYTES) * 1_000_000;
  const output = options.outputCache ? Math.floor(all * OUTPUT_SHARE) : 0;
  const records = Math.floor((all - output) * RECORDS_SHARE);
  return { output, records, pages: Math.floor(all - output - records) };
}
