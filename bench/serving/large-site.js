// A site of 100,000 pages against one of 1,000, and a publish under all of them.
import assert from 'node:assert/strict';
import { setTimeout as delay } from 'node:timers/promises';
import pLimit from 'p-limit';
import { copyPage, createSite, ROOT_SOURCE } from '../site.js';
import { median, peakMegabytes, percentile, rounded, verdict } from '../support.js';
import { load } from './load.js';
import { alternate, ratioOf } from './rounds.js';

const SITES = { small: { pages: 1_000, warm: 1_000 }, large: { pages: 100_000, warm: 5_000 } };
const PUBLISHES = 5;
const WINDOW_MS = 250;

export async function benchLargeSite(lab) {
  const [small, large] = [await build(lab, 'small'), await build(lab, 'large')];
  const [starts, peaks] = [{ small: [], large: [] }, []];
  const start = async () => {
    const cases = {};
    for (const { name, url, paths } of [small, large]) {
      const server = await lab.masterpage(url);
      starts[name].push(server.startMs);
      await expectAll(server, paths, '<body>', 'identity');
      cases[name] = { server, paths };
    }
    return cases;
  };
  const rates = await alternate(start, (cases) => peaks.push(peakMegabytes(cases.large.server.pid)));
  const { ratio } = ratioOf(rates.large, rates.small);
  const publishing = await publishUnderLoad(await lab.masterpage(large.url), large.paths);

  console.log('\nRandom addresses among the warm pages of a site.');
  console.table(
    Object.entries(SITES).map(([name, size]) => ({
      ...size,
      'requests/s': Math.round(median(rates[name])),
      'start, ms': Math.round(median(starts[name])),
    })),
  );
  const startRatio = median(starts.large) / median(starts.small);
  verdict('100,000 pages, within 20% of 1,000', rounded(ratio), ratio >= 0.8);
  const peak = Math.round(Math.max(...peaks));
  if (peak > 0) verdict('Under 400 MB resident', `${peak} MB at the most`, peak < 400);
  verdict(
    'Start-up does not grow with pages',
    `${rounded(startRatio)} of the small site's`,
    startRatio < 1.15,
  );
  const { failed, answered, worst } = publishing;
  verdict(
    `No failed request through ${PUBLISHES} publishes of the root layout`,
    `${failed} of ${answered}`,
    failed === 0,
  );
  verdict(
    `p99 under 50 ms in every ${WINDOW_MS} ms of them`,
    `${rounded(worst, 1)} ms in the worst`,
    worst < 50,
  );
  if (peak > 0)
    console.log(
      `        With those publishes, and every page in Brotli too: ${Math.round(publishing.peak)} MB at the most`,
    );
}

async function build(lab, name) {
  const { pages, warm } = SITES[name];
  const { url, sql } = await lab.database(name);
  const server = await lab.masterpage(url);
  await copyPage(sql, (await createSite(server.api)).id, 1, pages);
  await sql.query('CHECKPOINT');
  const paths = Array.from({ length: warm }, (_, index) => `/page-${((index + 1) * pages) / warm}`);
  await server.close();
  return { name, url, paths };
}

function expectAll(server, paths, text, codings) {
  return pLimit(16).map(paths, async (path) => {
    const html = await (
      await fetch(server.origin + path, { headers: { 'accept-encoding': codings } })
    ).text();
    assert.ok(html.includes(text) && html.includes(`<h1>${path}</h1>`), `${path} is not what is live.`);
  });
}

async function publishUnderLoad(server, paths) {
  const { origin, api } = server;
  await expectAll(server, paths, '<body>', 'gzip, br');
  const loading = load({ origin, paths, seconds: 2 * PUBLISHES + 1, timed: true });
  for (let round = 1; round <= PUBLISHES; round++) {
    await delay(1_700);
    await api('PATCH', '/api/layouts/root', { source: `${ROOT_SOURCE}<!-- ${round} -->`, publish: true });
  }
  const { failed, answered, times } = await loading;
  await expectAll(server, paths, `<!-- ${PUBLISHES} -->`, 'gzip, br');
  const peak = peakMegabytes(server.pid);
  await server.close();
  const windows = [];
  for (const [at, milliseconds] of times) (windows[Math.floor(at / WINDOW_MS)] ??= []).push(milliseconds);
  return {
    failed,
    answered,
    peak,
    worst: Math.max(...Object.values(windows).map((window) => percentile(window, 0.99))),
  };
}
