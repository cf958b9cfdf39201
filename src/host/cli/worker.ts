/** One of a node's server processes. It takes its settings, and its word to stop, from the primary. */
import { Log } from '../../platform/logging/log.js';
import type { Siblings } from '../../platform/settings/server-options.js';
import { loadConfig } from './config-file.js';
import { listen } from './listen.js';
import { outliveFaults } from './outlive-faults.js';
import { tuneRuntime } from './tune-runtime.js';
import { Channel, type PrimaryCalls, type WorkerCalls } from './worker-channel.js';

// Ctrl-C reaches every process of the group, and it is for the primary to stop them in order.
for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => undefined);

tuneRuntime();

let server: Awaited<ReturnType<typeof listen>> | undefined;

const calls: WorkerCalls = {
  async start({ settings, isFirst }) {
    const siblings: Siblings = {
      isFirst,
      catchUp: () => primary.call('catchUp').then(ignore, ignore),
      readMetrics: () => primary.call('readMetrics'),
    };
    server = await listen({ ...settings, siblings, config: await loadConfig(settings.configFile) });
    outliveFaults(new Log(settings.logLevel));
    return { port: server.port, setupPath: server.setupPath };
  },
  async catchUp() {
    await server?.cms.delivery.followWrite();
  },
  readMetrics: async () => (await server?.cms.metrics.read()) ?? [],
  drain: () => Promise.resolve(server?.drain()),
  close: async () => server?.close(),
};

const primary = new Channel<PrimaryCalls>(
  process as unknown as ConstructorParameters<typeof Channel>[0],
  calls,
);
await primary.call('hello');

function ignore(): void {
  // A write has been committed by then, and the others will hear of it from the database in any case.
}
