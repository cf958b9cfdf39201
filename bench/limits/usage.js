// What a server process uses. Processor time, unlike the clock, does not grow when the machine is busy.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { peakMegabytes } from '../support.js';

export function threadMs(pid, thread = pid) {
  return Number(readFileSync(`/proc/${pid}/task/${thread}/schedstat`, 'utf8').split(' ')[0]) / 1e6;
}

function processMs(pid) {
  return readdirSync(`/proc/${pid}/task`).reduce((sum, thread) => sum + threadMs(pid, thread), 0);
}

/** What `work` returns, with the processor time of all the server's threads and its peak memory meanwhile. */
export async function measured(pid, work) {
  // This starts the peak again from what is resident now.
  writeFileSync(`/proc/${pid}/clear_refs`, '5');
  const start = processMs(pid);
  const result = await work();
  return { result, ms: Math.round(processMs(pid) - start), megabytes: Math.round(peakMegabytes(pid)) };
}
