import type { Log } from '../../platform/logging/log.js';

/**
 * Logs an error that nothing caught, such as a promise that a page's code forgot, where Node would end the process and
 * take the site with it. Every write is a transaction, so none is left half done. A host application's process is not
 * ours to treat so.
 */
export function outliveFaults(log: Log): void {
  process.on('uncaughtException', (error, origin) => {
    log.write('error', 'Nothing caught an error; serving on', { origin, err: error });
  });
}
