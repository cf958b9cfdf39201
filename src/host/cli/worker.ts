/** One of a node's server processes. It takes its settings, and its word to stop, from the primary. */
import { Log } from '../../platform/logging/log.js';
import type { Siblings } from '../../platform/settings/server-options.js';
import { listen } from './address.js';
import { loadConfig } from './config-file.js';
import { outliveFaults, tuneRuntime } from './own-process.js';
import { connectTo, type PrimaryCalls, type WorkerCalls } from './worker-channel.js';

// Ctrl-C reaches every process of the group, and it is for the primary to stop them in order.
for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => undefined);

tuneRuntime();

let server: Awaited<ReturnType<typeof listen>> | undefined;

const calls: WorkerCalls = {
  async start(settings, isFirst) {
    const siblings: Siblings = {
      isFirst,
      // A write has been committed by then, and the others will hear of it from the database in any case.
      catchUp: () => primary.catchUp().catch(() => undefined),
      readMetrics: () => primary.readMetrics(),
    };
    server = await listen({ ...settings, siblings, config: await loadConfig(settings.configFile) });
    outliveFaults(new Log(settings.logLevel));
    return { port: server.port, setupPath: server.setupPath };
  },
  catchUp: async () => server?.cms.delivery.followWrite(),
  readMetrics: async () => (await server?.cms.metrics.read()) ?? [],
  drain: () => server?.drain(),
  close: async () => server?.close(),
};
const primary = connectTo<PrimaryCalls>(process, calls);
await primary.hello();
