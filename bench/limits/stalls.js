import assert from 'node:assert/strict';
import { setTimeout as delay } from 'node:timers/promises';
import { COSTLY_CALLS } from '../../test/limits/costly-calls.js';
import { verdict } from '../support.js';
import { threadMs } from './usage.js';

const REPEATS = 3;
const TARGET_MS = 100;

export async function benchStalls(pid, newSite) {
  const quiet = await newSite();
  const rows = [];
  for (const [what, prepare] of Object.entries(COSTLY_CALLS)) {
    const call = await prepare(await newSite());
    const row = { what, 'thread ms': 0, 'clock ms': 0 };
    let isOver = false;
    const repeat = async () => {
      for (let round = 0; round < REPEATS; round++) await call();
    };
    const visit = async () => {
      while (!isOver) {
        const [used, start] = [threadMs(pid), performance.now()];
        await delay(1);
        assert.equal((await quiet.send('GET', '/quiet')).status, 200);
        row['thread ms'] = Math.max(row['thread ms'], Math.round(threadMs(pid) - used));
        row['clock ms'] = Math.max(row['clock ms'], Math.round(performance.now() - start));
      }
    };
    await Promise.all([repeat().finally(() => (isOver = true)), visit()]);
    rows.push(row);
  }
  console.log("\nAnother site's visitor's longest wait during costly calls.");
  console.table(rows);
  const worst = Math.max(...rows.map((row) => row['thread ms']));
  verdict(`No wait over ${TARGET_MS} ms`, `${worst} ms`, worst <= TARGET_MS);
}
