import { buildExample, PRODUCT, setUp } from './lib/setup.js';
import { run, task } from './lib/task.js';

await task(
  async () => {
    await setUp([...PRODUCT, buildExample]);
    return run(process.execPath, ['--enable-source-maps', 'examples/harbour/dist/main.js']);
  },
  { exitCodeWhenStopped: 0 },
);
