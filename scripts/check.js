import { build, describeApi, generate, install, setUp } from './lib/setup.js';
import { task, TaskError } from './lib/task.js';
import { runTool } from './lib/tools.js';

const CHECKS = [
  ['prettier', '--check', '--log-level=warn', '.'],
  ['eslint', '--max-warnings=0', '.'],
  ['tsc', '--noEmit'],
  ['tsc', '--project', 'admin'],
  ['depcruise', 'src', 'admin/src'],
];

await task(async () => {
  await setUp([install, generate, build, describeApi]);
  const failed = [];
  for (const [tool, ...args] of CHECKS) {
    console.log(`Checking with ${tool}...`);
    if ((await runTool(tool, args)) !== 0) failed.push(tool);
  }
  if (failed.length > 0) throw new TaskError(`These checks failed: ${failed.join(', ')}.`);
});
