import type { startServer } from '../mount/server.js';
import { explainListenFailure, isListenFailure } from './address.js';

/** Starts a server in this process. */
export async function listen(options: Parameters<typeof startServer>[0]): ReturnType<typeof startServer> {
  // Loaded this late so that help, refusals, signal handling and the workers' primary need not wait for Nest.
  const hosting = await import('../mount/server.js');
  try {
    return await hosting.startServer(options);
  } catch (error) {
    throw isListenFailure(error) ? explainListenFailure(error, options) : error;
  }
}
