import { setUp } from './lib/setup.js';
import { stop, task } from './lib/task.js';

await task(async () => {
  await setUp();
  const { benchImpact } = await import('../bench/impact.js');
  const sizes = process.argv.slice(2).map(Number);
  await benchImpact(stop, sizes.length > 0 ? sizes : undefined);
});
