import { setUp } from './lib/setup.js';
import { stop, task, TaskError } from './lib/task.js';

/** Each part's file under bench/, and its function. */
const PARTS = {
  throughput: ['serving/throughput.js', 'benchThroughput'],
  'large-site': ['serving/large-site.js', 'benchLargeSite'],
  'render-cost': ['serving/render-cost.js', 'benchRenderCost'],
  propagation: ['serving/propagation.js', 'benchPropagation'],
  impact: ['impact.js', 'benchImpact'],
  import: ['import.js', 'benchImport'],
  writes: ['writes.js', 'benchWrites'],
  limits: ['limits.js', 'benchLimits'],
  content: ['content.js', 'benchContent'],
  guards: ['guards.js', 'benchGuards'],
  'slow-clients': ['slow-clients.js', 'benchSlowClients'],
  soak: ['soak/soak.js', 'benchSoak'],
};
const USUAL_PARTS = Object.keys(PARTS).filter((name) => name !== 'soak');

await task(async () => {
  const named = process.argv.slice(2);
  const unknown = named.find((name) => !Object.hasOwn(PARTS, name));
  if (unknown !== undefined)
    throw new TaskError(`There is no benchmark "${unknown}". There are ${Object.keys(PARTS).join(', ')}.`);
  await setUp();
  const { withLab } = await import('../bench/support.js');
  await withLab(stop, async (lab) => {
    for (const name of named.length > 0 ? named : USUAL_PARTS) {
      const [file, run] = PARTS[name];
      await (await import(`../bench/${file}`))[run](lab);
    }
  });
});
