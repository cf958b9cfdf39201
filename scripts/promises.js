import { runJest } from './lib/jest.js';
import { task, TaskError } from './lib/task.js';

await task(() => {
  const args = process.argv.slice(2);
  if (args.some((arg) => arg !== '--overwrite')) throw new TaskError('The only option is --overwrite.');
  return runJest(['--testMatch=**/promises/record.ts'], {
    PROMISES_OVERWRITE: args.length > 0 ? 'on' : 'off',
  });
});
