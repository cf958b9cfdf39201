// Refusals past each limit, growth at ten times the size, and what costly calls make visitors wait.
import { randomBytes } from 'node:crypto';
import { ProbedSite } from '../test/limits/probes.js';
import { benchGrowth } from './limits/growth.js';
import { benchRefusals } from './limits/refusals.js';
import { benchStalls } from './limits/stalls.js';

const HEAP_MB = 512;
const CALL_MS = 60_000;

export async function benchLimits(lab) {
  const token = randomBytes(24).toString('hex');
  const settings = { MASTERPAGE_ADMIN_TOKEN: token, NODE_OPTIONS: `--max-old-space-size=${HEAP_MB}` };
  const { url } = await lab.database('limits');
  for (const bench of [benchRefusals, benchGrowth, benchStalls]) {
    const { origin, pid, close } = await lab.masterpage(url, settings);
    await bench(pid, () => new ProbedSite(origin, token, () => AbortSignal.timeout(CALL_MS)).open());
    await close();
  }
}
