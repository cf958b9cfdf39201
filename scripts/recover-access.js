import { setUp } from './lib/setup.js';
import { stop, task } from './lib/task.js';

await task(async () => {
  await setUp();
  const { runCli } = await import('../dist/host/cli/program.js');
  return runCli(['recover-access', ...process.argv.slice(2)], stop);
});
