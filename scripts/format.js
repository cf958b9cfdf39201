import { install, setUp } from './lib/setup.js';
import { task } from './lib/task.js';
import { runTool } from './lib/tools.js';

await task(async () => {
  await setUp([install]);
  return runTool('prettier', ['--write', '--list-different', '.']);
});
