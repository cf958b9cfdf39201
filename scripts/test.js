import { runJest } from './lib/jest.js';
import { task } from './lib/task.js';

await task(() => runJest(process.argv.slice(2)));
