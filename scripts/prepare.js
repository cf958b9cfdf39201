// npm runs this when another project installs Masterpage from git, and also after any `npm install` in a clone.
import { realpathSync } from 'node:fs';
import { setUp } from './lib/setup.js';
import { task } from './lib/task.js';

await task(async () => {
  const project = realpathSync(process.env.npm_config_local_prefix ?? '.');
  // In a clone, each command builds what it needs, when it needs it.
  if (project !== realpathSync('.')) await setUp();
});
