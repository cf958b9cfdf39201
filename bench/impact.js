// How long the impact report of a root layout takes as the site grows, and what visitors feel meanwhile.
import assert from 'node:assert/strict';
import { setTimeout as delay } from 'node:timers/promises';
import { copyPage, createSite, ROOT_SOURCE } from './site.js';
import { percentile, rounded, verdict } from './support.js';

const SIZES = [1_000, 10_000, 100_000];
const ROUNDS = 3;
const TARGET = { pages: 10_000, seconds: 5 };
const VISIT_PAUSE_MS = 10;
const IDLE_MS = 2_000;

export async function benchImpact(lab) {
  const { url, sql } = await lab.database('impact');
  const { origin, api } = await lab.masterpage(url);
  const page = await createSite(api);
  const html = await (await fetch(origin)).text();
  console.log(
    `\nImpact of a root layout: pages of ${html.length} bytes, three layouts deep; median of ${ROUNDS} rounds.`,
  );

  const rows = [];
  let pages = 1;
  for (const size of SIZES) {
    await copyPage(sql, page.id, pages + 1, size);
    pages = size;
    const idle = await visitDuring(origin, html, () => delay(IDLE_MS));
    const [seconds, visits] = [[], []];
    for (let round = 0; round < ROUNDS; round++) {
      await api('PATCH', '/api/layouts/root', { source: `${ROOT_SOURCE}<!-- ${size} ${round} -->` });
      const during = await visitDuring(origin, html, async () => {
        const start = performance.now();
        const report = await api('GET', '/api/layouts/root/impact?wait=600');
        seconds.push((performance.now() - start) / 1000);
        assert.deepEqual([report.affectedPages, report.progress.done, report.brokenPages], [size, size, 0]);
      });
      visits.push(...during);
    }
    rows.push({ size, seconds: percentile(seconds, 0.5), idle, visits });
  }
  print(rows);
}

/** The milliseconds of each visit that one reader makes until `work` ends. */
async function visitDuring(origin, html, work) {
  const times = [];
  let working = true;
  const finished = work().finally(() => (working = false));
  finished.catch(() => {});
  while (working) {
    const start = performance.now();
    assert.equal(await (await fetch(origin)).text(), html);
    times.push(performance.now() - start);
    await delay(VISIT_PAUSE_MS);
  }
  await finished;
  return times;
}

function print(rows) {
  const base = rows.find(({ size }) => size === TARGET.pages);
  console.table(
    rows.map(({ size, seconds, idle, visits }) => ({
      pages: size,
      seconds: rounded(seconds),
      [`time per page, to ${base.size}`]: rounded(seconds / size / (base.seconds / base.size)),
      'visit p99 idle, ms': rounded(percentile(idle, 0.99)),
      'visit p99 during, ms': rounded(percentile(visits, 0.99)),
      'slowest visit, ms': rounded(percentile(visits, 1)),
    })),
  );
  verdict(
    `${TARGET.pages} pages in ${TARGET.seconds} s`,
    `${rounded(base.seconds)} s`,
    base.seconds <= TARGET.seconds,
  );
}
