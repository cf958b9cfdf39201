import { build, describeApi, generate, install, setUp } from './lib/setup.js';
import { task, TaskError } from './lib/task.js';
import { runTool } from './lib/tools.js';

/** ESLint takes as long as the rest together, so they run beside it. */
const LANES = [
  [['eslint', '--max-warnings=0', '.']],
  [
    ['prettier', '--check', '--log-level=warn', '.'],
    ['tsc', '--noEmit'],
    ['tsc', '--project', 'admin'],
    ['tsc', '--project', 'test/types'],
    ['depcruise', 'src', 'admin/src'],
  ],
];

await task(async () => {
  await setUp([install, generate, build, describeApi]);
  const failed = [];
  await Promise.all(
    LANES.map(async (checks) => {
      for (const [tool, ...args] of checks) {
        const passed = (await runTool(tool, args, { quiet: true })) === 0;
        console.log(`${passed ? 'Passed' : 'FAILED'}: ${tool} ${args.join(' ')}`);
        if (!passed) failed.push(tool);
      }
    }),
  );
  if (failed.length > 0) throw new TaskError(`These checks failed: ${failed.join(', ')}.`);
});
