import { setUp } from './lib/setup.js';
import { task } from './lib/task.js';

await task(() => setUp());
