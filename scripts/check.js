import { build, describeApi, generate, install, setUp } from './lib/setup.js';
import { task, TaskError } from './lib/task.js';
import { runScript, runTool } from './lib/tools.js';

const QUIET = { quiet: true };

const tool = (name, ...args) => ({ name: [name, ...args].join(' '), run: () => runTool(name, args, QUIET) });
const typeLint = (project, folder) => ({
  name: `tsc and eslint ${folder}`,
  run: () => runScript('scripts/lib/type-lint.js', [project, folder], QUIET),
});

/** Longest first, so that the two lanes end together. */
const CHECKS = [
  typeLint('admin', 'admin/src'),
  typeLint('.', 'src'),
  tool('prettier', '--check', '--log-level=warn', '.'),
  tool('eslint', '--max-warnings=0', '--ignore-pattern=src/', '--ignore-pattern=admin/src/', '.'),
  tool('depcruise', 'src', 'admin/src'),
  tool('tsc', '--project', 'test/host/types'),
];

await task(async () => {
  await setUp([install, generate, build, describeApi]);
  const waiting = CHECKS.values();
  const failed = [];
  const lane = async () => {
    for (const { name, run } of waiting) {
      const passed = (await run()) === 0;
      console.log(`${passed ? 'Passed' : 'FAILED'}: ${name}`);
      if (!passed) failed.push(name);
    }
  };
  await Promise.all([lane(), lane()]);
  if (failed.length > 0) throw new TaskError(`These checks failed: ${failed.join('; ')}.`);
});
