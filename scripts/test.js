import { buildExample, PRODUCT, setUp } from './lib/setup.js';
import { task } from './lib/task.js';
import { LONG_RUN_FLAGS, runTool } from './lib/tools.js';

const NODE_FLAGS = '--experimental-vm-modules --disable-warning=ExperimentalWarning';

await task(async () => {
  await setUp([...PRODUCT, buildExample]);
  return runTool('jest', process.argv.slice(2), {
    flags: LONG_RUN_FLAGS,
    env: { NODE_ENV: 'test', NODE_OPTIONS: `${process.env.NODE_OPTIONS ?? ''} ${NODE_FLAGS}` },
  });
});
