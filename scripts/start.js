import { setUp } from './lib/setup.js';
import { stop, task } from './lib/task.js';

await task(
  async () => {
    await setUp();
    process.setSourceMapsEnabled(true);
    // The server runs in this very process, so there is no child to pass signals on to.
    const { runCli } = await import('../dist/host/cli/program.js');
    return runCli(['serve', ...process.argv.slice(2)], stop);
  },
  { exitCodeWhenStopped: 0 },
);
